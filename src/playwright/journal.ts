import { TabReader } from '../panel/connection/tab-reader';
import { type EpochMs, type LensEvent, markAt } from '../protocol/events';
import { PROTOCOL_VERSION } from '../protocol/messages';
import type { Parcel } from './parcels';

interface DocumentLog {
  reader: TabReader;
  /** The index of the parcel to read next, and those that came before their turn. */
  next: number;
  early: Map<number, Parcel>;
  lastAt: EpochMs;
  /** It is a page that can leave word, and has not yet said that it has left. */
  owesLastWord: boolean;
  /** The marks that say it is gone. What it left behind is read later, but happened before them. */
  closings: LensEvent[];
}

/** Each document has a reader of its own, so that one which is gone can still be heard out. */
const PORT = 1;

/** The events of every document that a test opened, each once, and in order within its document. */
export class Journal {
  events: LensEvent[] = [];
  /** Why what was recorded cannot be trusted, if it cannot. */
  problem: string | undefined;

  private readonly documents = new Map<string, DocumentLog>();

  constructor(private readonly recordingId: string) {}

  receive(parcel: Parcel): void {
    if (!parcel.document.startsWith(this.recordingId)) return;
    const log = this.documents.get(parcel.document) ?? this.open(parcel.document);
    if (parcel.index >= log.next) log.early.set(parcel.index, parcel);
    for (let due = log.early.get(log.next); due; due = log.early.get(log.next)) {
      log.early.delete(log.next++);
      log.lastAt = Math.max(log.lastAt, due.at);
      if (due.type === 'shown') log.owesLastWord = due.isTop && due.hasStorage;
      else if (due.type === 'left') log.owesLastWord = false;
      else if (due.type === 'lost') this.add(log, markAt(due.at, { type: 'gap', count: due.count, reason: 'evicted' }));
      else if (due.type === 'text')
        log.reader.receive({ type: 'text', text: due.text, more: false, behindMs: 0, port: PORT, isTop: false });
    }
  }

  markNavigation(url: string, at: EpochMs): void {
    this.events.push(markAt(at, { type: 'navigation', url }));
  }

  hasClients(document: string): boolean {
    return !!this.documents.get(document)?.reader.connectedLogs.length;
  }

  owesLastWord(document: string): boolean {
    return this.hasClients(document) && !!this.documents.get(document)?.owesLastWord;
  }

  /** Nobody knows how many events a document that was cut off still had, so they count as one. */
  markCutOff(document: string): void {
    const log = this.documents.get(document);
    if (log) this.add(log, markAt(log.lastAt, { type: 'gap', count: 1, reason: 'invalid' }));
  }

  /** Ends the runs that a document had going. */
  close(document: string): void {
    const log = this.documents.get(document);
    if (!log || log.closings.length) return;
    log.closings = log.reader.connectedLogs.map((id) => markAt(log.lastAt, { type: 'closed', log: id }));
    this.events.push(...log.closings);
  }

  private add({ closings }: DocumentLog, event: LensEvent): void {
    for (const closing of closings) closing.at = Math.max(closing.at, event.at);
    if (closings[0]) this.events.splice(this.events.lastIndexOf(closings[0]), 0, event);
    else this.events.push(event);
  }

  private open(document: string): DocumentLog {
    // The relay in the page does the asking, so the reader's commands go nowhere.
    const reader = new TabReader(() => {}, {
      onEvent: (event) => this.add(log, event),
      onBadMessage: () => this.add(log, markAt(log.lastAt, { type: 'gap', count: 1, reason: 'invalid' })),
      onOtherVersion: (protocol) => {
        this.problem = `The app's urql-lens speaks protocol ${protocol}, and the test's speaks ${PROTOCOL_VERSION}. Install one release for both.`;
      },
      onNavigation: () => false,
      onLogs() {},
    });
    const log: DocumentLog = { reader, next: 0, early: new Map(), lastAt: 0, owesLastWord: false, closings: [] };
    reader.receive({ type: 'frame', port: PORT, document, url: '', isTop: false, shownAt: 0 });
    this.documents.set(document, log);
    return log;
  }
}

import type { LensEvent } from '../protocol/events';
import { type PageMessage, type PanelCommand, PROTOCOL_VERSION } from '../protocol/messages';
import { createPacker, type TextTable } from '../protocol/pack';

const BATCH_DELAY_MS = 20;
/** A batch costs the app as much as a dozen events do, so a steady trickle is sent no more often than this. */
const BATCH_INTERVAL_MS = 100;
const MAX_BATCH_EVENTS = 500;
const MAX_BATCH_CHARS = 1_000_000;
/** Both ends hold the table of texts already sent, so it starts afresh at this size. */
const MAX_TABLE_CHARS = 8_000_000;

export type PostMessage = (message: PageMessage, tail?: string[]) => void;

/** Numbered events, of which those above `floor` and up to `last` can be read. */
export interface ReadableLog {
  readonly id: string;
  readonly floor: number;
  readonly last: number;
  read(position: number): LensEvent;
}

/** What a log keeps for one of its readers: how far it has read, and which texts it holds already. */
export interface LogReader {
  /** The position that it last asked to go on from, and so has received. Absent while it is not listening. */
  readonly received: number | undefined;
  /** It wants no event up to this position. Absent if it has never read. */
  readonly cleared: number | undefined;
  post: PostMessage;
  obey(command: PanelCommand): void;
  /** To be called when the log has grown. */
  notify(): void;
  /** Sends events without waiting to be asked, for an app that is about to end. */
  flush(through?: number): void;
}

export function createLogReader(log: ReadableLog, send: (text: string) => void): LogReader {
  const texts: TextTable = new Map();
  let tableChars = 0;
  let cursor = 0;
  let serial = 0;
  let isAsked = false;
  let isScheduled = false;
  let sentAt = 0;
  /** Whether the last batch had no room for all that there was. */
  let wasFull = false;

  const post: PostMessage = (message, tail = []) =>
    send([JSON.stringify({ protocol: PROTOCOL_VERSION, log: log.id, ...message }), ...tail].join(''));

  const forgetTexts = (): void => {
    texts.clear();
    tableChars = 0;
  };

  const sendBatch = (through = log.last): void => {
    if (tableChars > MAX_TABLE_CHARS) forgetTexts();
    const after = cursor;
    const follows = texts.size && serial;
    const wanted = Math.max(after, reader.cleared ?? 0);
    const dropped = Math.max(0, log.floor - wanted);
    const packer = createPacker(texts);
    cursor = wanted + dropped;
    const end = Math.min(through, cursor + MAX_BATCH_EVENTS);
    while (cursor < end && packer.chars < MAX_BATCH_CHARS) packer.add(log.read(++cursor));
    tableChars += packer.chars;
    isAsked = false;
    wasFull = cursor < through;
    sentAt = Date.now();
    const { texts: added, ...tables } = packer.packed;
    const lengths = added.map((text) => text.length);
    post({ type: 'events', after, last: cursor, dropped, serial: ++serial, follows, lengths, ...tables }, [
      '\n',
      ...added,
    ]);
  };

  const sendIfAsked = (): void => {
    isScheduled = false;
    if (isAsked && cursor < log.last) sendBatch();
  };

  const reader = {
    received: undefined as number | undefined,
    cleared: undefined as number | undefined,
    post,
    notify(): void {
      if (!isAsked || isScheduled) return;
      isScheduled = true;
      const delay = Math.max(BATCH_DELAY_MS, BATCH_INTERVAL_MS - Math.abs(Date.now() - sentAt));
      // In Node, this timer must not keep the app from ending.
      setTimeout(sendIfAsked, delay)?.unref?.();
    },
    flush(through = log.last): void {
      while (cursor < through) sendBatch(through);
    },
    obey(command: PanelCommand): void {
      if (command.type === 'discover') post({ type: 'hello' });
      else if (command.type === 'flush' && reader.received !== undefined) reader.flush();
      else if (command.type === 'read') {
        if (!Number.isSafeInteger(command.after)) return;
        if (command.follows !== serial) forgetTexts();
        reader.received = cursor = command.after;
        reader.cleared ??= 0;
        isAsked = true;
        // A backlog goes at once. A trickle waits for company.
        if (log.last - cursor >= (wasFull ? 1 : MAX_BATCH_EVENTS)) sendBatch();
        else if (cursor < log.last) reader.notify();
      } else if (command.type === 'clear') {
        reader.cleared = Math.max(reader.cleared ?? 0, Math.min(Math.floor(command.through) || 0, log.last));
        tableChars = Number.POSITIVE_INFINITY;
      } else if (command.type === 'stop') {
        reader.received = undefined;
        isAsked = false;
        forgetTexts();
      }
    },
  };
  return reader;
}

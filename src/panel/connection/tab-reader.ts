import { BatchReader, isFactOf } from '../../protocol/batch-reader';
import { markAt } from '../../protocol/events';
import type { ActiveOverride, FromPanel, LiveOverride, PanelCommand, ToPanel } from '../../protocol/messages';
import { type EventsMessage, readPageMessage } from '../../protocol/read-message';
import type { AppReader, LogListener } from '../host/host';
import { Commander } from './commander';

export type { LiveOverride };

/** Bounds on what a misbehaving page can make the panel hold. */
const MAX_LOGS = 500;
const MAX_MESSAGE_CHARS = 200_000_000;
/** Two clocks always differ a little. Correcting that would blur the timings. */
const CLOCK_TOLERANCE_MS = 1000;

interface Frame {
  document: string;
  url: string;
  isTop: boolean;
  /** The pieces so far of a long message. */
  partial: string;
  behindMs: number;
}

interface Log {
  document: string;
  url: string;
  /** Absent while its frame is not connected. */
  port?: number;
  batches: BatchReader;
  overrides: ActiveOverride[];
  /** Added to its events' times. It only grows, so that they stay in order. */
  shiftMs: number;
}

/** Reads every log in one tab, each event once, however often the connection is lost. */
export class TabReader extends Commander implements AppReader {
  private readonly frames = new Map<number, Frame>();
  private readonly logs = new Map<string, Log>();
  private topDocument: string | undefined;

  constructor(
    private readonly send: (message: FromPanel) => void,
    private readonly listener: LogListener,
  ) {
    super();
  }

  get connectedLogs(): string[] {
    return [...this.logs].flatMap(([id, log]) => (log.port === undefined ? [] : id));
  }

  get overrides(): LiveOverride[] {
    return [...this.logs].flatMap(([id, log]) => log.overrides.map((override) => ({ ...override, log: id })));
  }

  urlOf(log: string): string | undefined {
    return this.logs.get(log)?.url;
  }

  receive(message: ToPanel): void {
    if (message.type === 'frame') this.addFrame(message);
    else if (message.type === 'gone') this.dropFrame(message.port, true);
    else if (message.type === 'text') {
      const frame = this.frames.get(message.port);
      if (!frame) return;
      const text = frame.partial.length < MAX_MESSAGE_CHARS ? frame.partial + message.text : frame.partial;
      frame.partial = message.more ? text : '';
      frame.behindMs = message.behindMs;
      if (!message.more) this.readMessage(text, message.port, frame);
    }
  }

  /** The background is gone, and its ports with it. The frames and their logs are not. */
  connectionLost(): void {
    for (const port of this.frames.keys()) this.dropFrame(port, false);
  }

  clear(): void {
    for (const [log, { port, batches }] of this.logs)
      this.command(port, { type: 'clear', log, through: batches.cursor });
  }

  protected portOf(log: string): number | undefined {
    return this.logs.get(log)?.port;
  }

  protected command(port: number | undefined, command: PanelCommand): void {
    if (port !== undefined) this.send({ type: 'command', port, command });
  }

  private addFrame({ port, document, isTop, url, shownAt }: Extract<ToPanel, { type: 'frame' }>): void {
    const hasNavigated = isTop && this.topDocument !== undefined && this.topDocument !== document;
    if (isTop) this.topDocument = document;
    for (const [other, frame] of this.frames) {
      if (other !== port && (frame.document === document || (isTop && frame.isTop)))
        this.dropFrame(other, hasNavigated);
    }
    if (!this.frames.has(port)) this.frames.set(port, { document, url, isTop, partial: '', behindMs: 0 });
    // The new page's frames may have reported before its top did, so after a clear every log is read again.
    const wasCleared = hasNavigated && this.listener.onNavigation(url, shownAt);
    if (wasCleared) for (const log of this.logs.values()) log.batches.cursor = 0;
    for (const target of wasCleared ? this.frames.keys() : [port]) this.command(target, { type: 'discover' });
  }

  private dropFrame(port: number, isGone: boolean): void {
    this.frames.delete(port);
    for (const [id, log] of this.logs) {
      if (log.port !== port) continue;
      log.port = undefined;
      log.batches.forgetTexts();
      if (!isGone) continue;
      log.overrides = [];
      this.listener.onEvent(markAt(Date.now(), { type: 'closed', log: id }));
    }
    this.rejectWaiting(port, 'The connection to the page was lost before it answered.');
    this.listener.onLogs();
  }

  private readMessage(text: string, port: number, frame: Frame): void {
    const message = readPageMessage(text);
    if (message.type === 'invalid') this.listener.onBadMessage();
    else if (message.type === 'other-version') this.listener.onOtherVersion(message.protocol);
    else if (message.type === 'reply') this.settle(port, message);
    else {
      const log =
        this.logs.get(message.log) ?? (message.type === 'hello' ? this.addLog(message.log, frame) : undefined);
      // One frame cannot speak for another.
      if (log?.document !== frame.document) this.listener.onBadMessage();
      else if (message.type === 'events') this.readEvents(message, log, frame);
      else {
        if (message.type === 'overrides') log.overrides = message.overrides;
        else {
          log.port = port;
          this.command(port, log.batches.question);
        }
        this.listener.onLogs();
      }
    }
  }

  private addLog(id: string, { document, url }: Frame): Log | undefined {
    if (this.logs.size >= MAX_LOGS) {
      const [oldest] = [...this.logs].find(([, log]) => log.port === undefined) ?? [];
      if (oldest === undefined) return undefined;
      this.logs.delete(oldest);
    }
    const log: Log = { document, url, batches: new BatchReader(id), overrides: [], shiftMs: 0 };
    this.logs.set(id, log);
    return log;
  }

  private readEvents(batch: EventsMessage, log: Log, { behindMs }: Frame): void {
    if (!log.batches.expects(batch)) return;
    const events = log.batches.take(batch)?.filter((event) => isFactOf(event, batch.log));
    if (events) {
      if (behindMs - log.shiftMs > CLOCK_TOLERANCE_MS) log.shiftMs = behindMs;
      for (const event of events) event.at += log.shiftMs;
      const at = events[0]?.at ?? Date.now();
      const invalid = batch.events.length - events.length;
      if (batch.dropped) this.listener.onEvent(markAt(at, { type: 'gap', count: batch.dropped, reason: 'evicted' }));
      if (invalid) this.listener.onEvent(markAt(at, { type: 'gap', count: invalid, reason: 'invalid' }));
      for (const event of events) this.listener.onEvent(event);
    }
    this.command(log.port, log.batches.question);
  }
}

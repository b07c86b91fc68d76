import { type ClientInfo, type EpochMs, type LensEvent, markAt } from '../../protocol/events';
import {
  type Actions,
  type ActiveOverride,
  type FromPanel,
  type PanelCommand,
  randomId,
  type ToPanel,
} from '../../protocol/messages';
import { type EventsMessage, readPageMessage } from '../../protocol/read-message';
import { unpackEvents } from '../../protocol/unpack';

/** Bounds on what a misbehaving page can make the panel hold. */
const MAX_LOGS = 500;
const MAX_MESSAGE_CHARS = 200_000_000;
const MAX_TABLE_CHARS = 100_000_000;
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
  cursor: number;
  texts: string[];
  textChars: number;
  /** The serial of the batch that last added to `texts`, or zero. */
  follows: number;
  overrides: ActiveOverride[];
  /** Added to its events' times. It only grows, so that they stay in order. */
  shiftMs: number;
}

interface PendingReply {
  port: number;
  resolve(output: string | undefined): void;
  reject(error: Error): void;
}

export interface TabListener {
  onEvent(event: LensEvent): void;
  /** Returns whether it threw its events away. */
  onNavigation(url: string, at: EpochMs): boolean;
  onBadMessage(): void;
  onOtherVersion(protocol: number): void;
  /** The connected logs, or their overrides, changed. */
  onLogs(): void;
}

export type LiveOverride = ActiveOverride & { log: string };

/** Reads every log in one tab, each event once, however often the connection is lost. */
export class TabReader {
  private readonly frames = new Map<number, Frame>();
  private readonly logs = new Map<string, Log>();
  private readonly replies = new Map<string, PendingReply>();
  private topDocument: string | undefined;

  constructor(
    private readonly send: (message: FromPanel) => void,
    private readonly listener: TabListener,
  ) {}

  get connectedLogs(): string[] {
    return [...this.logs].flatMap(([id, log]) => (log.port === undefined ? [] : id));
  }

  get overrides(): LiveOverride[] {
    return [...this.logs].flatMap(([id, log]) => log.overrides.map((override) => ({ ...override, log: id })));
  }

  /** The address of the frame that holds a log, or held it. */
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

  /** Frees what has been read, in the pages too. */
  clear(): void {
    for (const [id, { port, cursor }] of this.logs) this.command(port, { type: 'clear', log: id, through: cursor });
  }

  /** `request` identifies the action in the log, and `answer` is rejected with the reason if it fails. */
  act<Name extends keyof Actions>(
    client: Pick<ClientInfo, 'log' | 'id'>,
    action: Name,
    input: Actions[Name]['input'],
  ): { request: string; answer: Promise<string | undefined> } {
    const request = randomId();
    const command = { type: 'act', log: client.log, client: client.id, action, input, request } as PanelCommand;
    return { request, answer: this.ask(client.log, request, command) };
  }

  requestSnapshot(client?: Pick<ClientInfo, 'log' | 'id'>): void {
    for (const log of client ? [client.log] : this.connectedLogs)
      this.command(this.logs.get(log)?.port, { type: 'snapshot', log, client: client?.id });
  }

  readSource(log: string, url: string): Promise<string | undefined> {
    const request = randomId();
    return this.ask(log, request, { type: 'source', url, request });
  }

  private ask(log: string, request: string, command: PanelCommand): Promise<string | undefined> {
    const port = this.logs.get(log)?.port;
    if (port === undefined) return Promise.reject(new Error('The page or frame of this client is gone.'));
    return new Promise((resolve, reject) => {
      this.replies.set(request, { port, resolve, reject });
      this.command(port, command);
    });
  }

  private command(port: number | undefined, command: PanelCommand): void {
    if (port !== undefined) this.send({ type: 'command', port, command });
  }

  private askForEvents(id: string, { port, cursor, follows }: Log): void {
    this.command(port, { type: 'read', log: id, after: cursor, follows });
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
    if (wasCleared) for (const log of this.logs.values()) log.cursor = 0;
    for (const target of wasCleared ? this.frames.keys() : [port]) this.command(target, { type: 'discover' });
  }

  private dropFrame(port: number, isGone: boolean): void {
    this.frames.delete(port);
    for (const [id, log] of this.logs) {
      if (log.port !== port) continue;
      log.port = undefined;
      forgetTexts(log);
      if (!isGone) continue;
      log.overrides = [];
      this.listener.onEvent(markAt(Date.now(), { type: 'closed', log: id }));
    }
    for (const [request, reply] of this.replies) {
      if (reply.port !== port) continue;
      this.replies.delete(request);
      reply.reject(new Error('The connection to the page was lost before it answered.'));
    }
    this.listener.onLogs();
  }

  private readMessage(text: string, port: number, frame: Frame): void {
    const message = readPageMessage(text);
    if (message.type === 'invalid') this.listener.onBadMessage();
    else if (message.type === 'other-version') this.listener.onOtherVersion(message.protocol);
    else if (message.type === 'reply') {
      const reply = this.replies.get(message.request);
      if (reply?.port !== port) return;
      this.replies.delete(message.request);
      if (message.error === undefined) reply.resolve(message.output);
      else reply.reject(new Error(message.error));
    } else {
      const log =
        this.logs.get(message.log) ?? (message.type === 'hello' ? this.addLog(message.log, frame) : undefined);
      // One frame cannot speak for another.
      if (log?.document !== frame.document) this.listener.onBadMessage();
      else if (message.type === 'events') this.readEvents(message, log, frame);
      else {
        if (message.type === 'overrides') log.overrides = message.overrides;
        else {
          log.port = port;
          this.askForEvents(message.log, log);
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
    const log: Log = { document, url, cursor: 0, texts: [], textChars: 0, follows: 0, overrides: [], shiftMs: 0 };
    this.logs.set(id, log);
    return log;
  }

  private readEvents(batch: EventsMessage, log: Log, { behindMs }: Frame): void {
    // The answer to a question that has since been asked again.
    if (batch.after !== log.cursor) return;
    if (!batch.follows || batch.follows !== log.follows || log.textChars > MAX_TABLE_CHARS) forgetTexts(log);
    if (batch.follows === log.follows) {
      log.follows = batch.serial;
      for (const text of batch.texts) log.textChars += text.length;
      const events = [...unpackEvents(batch, log.texts)].filter((event) => isFactOf(event, batch.log));
      if (behindMs - log.shiftMs > CLOCK_TOLERANCE_MS) log.shiftMs = behindMs;
      for (const event of events) event.at += log.shiftMs;
      const at = events[0]?.at ?? Date.now();
      const invalid = batch.events.length - events.length;
      if (batch.dropped) this.listener.onEvent(markAt(at, { type: 'gap', count: batch.dropped, reason: 'evicted' }));
      if (invalid) this.listener.onEvent(markAt(at, { type: 'gap', count: invalid, reason: 'invalid' }));
      log.cursor = batch.last;
      for (const event of events) this.listener.onEvent(event);
    }
    this.askForEvents(batch.log, log);
  }
}

function forgetTexts(log: Log): void {
  log.texts = [];
  log.textChars = 0;
  log.follows = 0;
}

function isFactOf(event: LensEvent | undefined, log: string): event is LensEvent {
  const clients =
    event && ['client' in event && event.client, 'run' in event && event.run?.client].filter((info) => !!info);
  return !!clients?.length && clients.every((client) => client.log === log);
}

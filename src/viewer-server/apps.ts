import { BatchReader, isFactOf } from '../protocol/batch-reader';
import { type ClientSource, type EpochMs, type LensEvent, markAt } from '../protocol/events';
import { type ActiveOverride, type PanelCommand, PROTOCOL_VERSION } from '../protocol/messages';
import type { EventsMessage } from '../protocol/read-message';
import type { AppsMessage, Greeting } from '../protocol/viewer';
import { AppClock } from './app-clock';
import type { EventStore } from './event-store';
import type { Limits } from './limits';
import type { Peer, PeerListener } from './peer';
import { readAppMessage, readGreeting } from './read-messages';

/** How long an app whose connection broke has to come back, before its runs count as ended. */
const RECONNECT_GRACE_MS = 3000;
/** How many apps that have left are remembered, so that one which returns is not read from its start again. */
const MAX_REMEMBERED_APPS = 1000;
const MAX_OVERRIDES = 1000;

const UNREADABLE = 'It sent a message that the viewer cannot read.';
const otherVersion = (protocol: number): string =>
  `It speaks protocol ${protocol}, and the viewer ${PROTOCOL_VERSION}. Use one release of urql-lens for both.`;

export type Respond = (answer: { output?: string; error?: string }) => void;

/** One page, worker or process. */
interface App {
  source: ClientSource;
  url?: string;
  /** Cleared once the page's load is on the timeline. */
  loadedAt?: EpochMs;
  clock: AppClock;
  logs: AppLog[];
  /** Absent while it is not connected. */
  peer?: Peer;
  /** Who waits for the answer to which request. */
  waiting: Map<string, Respond>;
  closing?: NodeJS.Timeout;
}

interface AppLog {
  app: App;
  batches: BatchReader;
  overrides: ActiveOverride[];
  lastAt: EpochMs;
  isQuestionDue: boolean;
}

/** Reads the logs of all apps into the store. An app is sent only commands for its own logs, and never an event. */
export class Apps {
  /** The connected logs, or their overrides, changed. */
  onChange: (() => void) | undefined;

  /** By their secrets. */
  private readonly apps = new Map<string, App>();
  private readonly logs = new Map<string, AppLog>();

  constructor(
    private readonly store: EventStore,
    private readonly limits: Limits,
  ) {}

  get status(): AppsMessage {
    const connected = [...this.logs].filter(([, { app }]) => app.peer);
    return {
      type: 'apps',
      logs: connected.map(([id, { app }]) => ({ id, url: app.url })),
      overrides: connected.flatMap(([log, { overrides }]) => overrides.map((override) => ({ ...override, log }))),
    };
  }

  serve(peer: Peer): PeerListener {
    let app: App | undefined;
    const timer = setTimeout(() => peer.refuse('It did not say what it is.'), this.limits.greetingMs).unref();
    return {
      onText: (text) => {
        clearTimeout(timer);
        const greeting = app ? undefined : readGreeting(text);
        if (app) {
          const refusal = this.read(app, text);
          if (refusal) peer.refuse(refusal);
        } else if (!greeting) peer.refuse(UNREADABLE);
        else if (greeting.protocol !== PROTOCOL_VERSION) peer.refuse(otherVersion(greeting.protocol));
        else app = this.welcome(greeting, peer);
      },
      onClose: (isFinal) => {
        clearTimeout(timer);
        if (app?.peer === peer) this.disconnect(app, isFinal);
      },
    };
  }

  /** Passes a command to the app that has the log which it names. */
  command(command: PanelCommand, respond?: Respond): void {
    const app = this.logs.get(command.log ?? '')?.app;
    if (app?.peer) {
      if (respond && 'request' in command) app.waiting.set(command.request, respond);
      tell(app, command);
    } else respond?.({ error: 'The app of this client is no longer connected.' });
  }

  /** Clears these events in their apps too, or a restarted viewer would read them again. */
  clear(events: readonly LensEvent[]): void {
    const through = new Map<string, number>();
    for (const event of events) {
      const client = 'client' in event ? event.client : 'run' in event && event.run.client;
      if (client) through.set(client.log, event.seq);
    }
    for (const [log, seq] of through) this.command({ type: 'clear', log, through: seq });
  }

  private welcome({ secret, kind, name, url, loadedAt }: Greeting, peer: Peer): App {
    const app: App = this.apps.get(secret) ?? {
      source: { kind, name },
      url,
      loadedAt,
      clock: new AppClock(),
      logs: [],
      waiting: new Map(),
    };
    // Its earlier connection has broken without a word, or reaches this viewer under another address.
    app.peer?.refuse('It has connected again, and only its newest connection is kept.');
    clearTimeout(app.closing);
    app.peer = peer;
    this.apps.set(secret, app);
    this.forgetOldApps();
    return app;
  }

  private forgetOldApps(): void {
    for (const [secret, app] of this.apps) {
      if (this.apps.size <= MAX_REMEMBERED_APPS) return;
      if (app.peer) continue;
      this.apps.delete(secret);
      for (const { batches } of app.logs) this.logs.delete(batches.log);
    }
  }

  private disconnect(app: App, isFinal: boolean): void {
    app.peer = undefined;
    for (const respond of app.waiting.values())
      respond({ error: 'The connection to the app was lost before it answered.' });
    app.waiting.clear();
    const marks = app.logs.map((log) => {
      log.batches.forgetTexts();
      log.overrides = [];
      log.lastAt = Math.max(log.lastAt, Date.now());
      return markAt(log.lastAt, { type: 'closed', log: log.batches.log });
    });
    if (isFinal) this.store.append(marks);
    else app.closing = setTimeout(() => this.store.append(marks), RECONNECT_GRACE_MS).unref();
    this.onChange?.();
  }

  /** Returns the reason to refuse the app, if the message gives one. */
  private read(app: App, text: string): string | undefined {
    const { reading, message } = readAppMessage(text) ?? {};
    if (!reading || !message || message.type === 'invalid') return UNREADABLE;
    if (message.type === 'other-version') return otherVersion(message.protocol);
    app.clock.observe(reading, Date.now());
    if (message.type === 'reply') {
      app.waiting.get(message.request)?.({ output: message.output, error: message.error });
      app.waiting.delete(message.request);
      return undefined;
    }
    if (message.type === 'hello' && !this.logs.has(message.log)) {
      if (app.logs.length >= this.limits.logsPerApp)
        return `It has over ${this.limits.logsPerApp} copies of urql-lens.`;
      const log = { app, batches: new BatchReader(message.log), overrides: [], lastAt: 0, isQuestionDue: false };
      app.logs.push(log);
      this.logs.set(message.log, log);
    }
    const log = this.logs.get(message.log);
    if (log?.app !== app) return 'It spoke for a log that is not its own.';
    if (message.type === 'events') this.readEvents(message, log, text.length);
    else {
      if (message.type === 'hello') tell(app, log.batches.question);
      else log.overrides = message.overrides.slice(0, MAX_OVERRIDES);
      this.onChange?.();
    }
    return undefined;
  }

  private readEvents(batch: EventsMessage, log: AppLog, chars: number): void {
    if (!log.batches.expects(batch)) return;
    const events = log.batches.take(batch)?.filter((event) => isFactOf(event, batch.log));
    if (events) {
      const now = Date.now();
      const { source, clock, url, loadedAt } = log.app;
      for (const event of events) {
        // A correction of the clock must not put one log's events out of order.
        event.at = log.lastAt = Math.max(log.lastAt, clock.aligned(event.at, now));
        if ('client' in event) event.client.source = source;
        if ('run' in event && event.run) event.run.client.source = source;
      }
      const at = events[0]?.at ?? now;
      const invalid = batch.events.length - events.length;
      if (invalid) events.unshift(markAt(at, { type: 'gap', count: invalid, reason: 'invalid' }));
      if (batch.dropped) events.unshift(markAt(at, { type: 'gap', count: batch.dropped, reason: 'evicted' }));
      if (url && loadedAt) events.unshift(markAt(clock.aligned(loadedAt, now), { type: 'navigation', url }));
      log.app.loadedAt = undefined;
      this.store.append(events, chars);
    }
    // An app that is ending sends many batches unasked. One question after the last of them is enough.
    if (log.isQuestionDue) return;
    log.isQuestionDue = true;
    setImmediate(() => {
      log.isQuestionDue = false;
      tell(log.app, log.batches.question);
    });
  }
}

const tell = ({ peer }: App, command: PanelCommand): void => peer?.send(`${Date.now()}\n${JSON.stringify(command)}`);

import {
  type ClientInfo,
  type EpochMs,
  type EventOf,
  type GapReason,
  type LensEvent,
  markAt,
  type RunInfo,
} from '../protocol/events';
import { Activity } from './activity';
import { ClientFold, type FactEvent, type Registry } from './client-fold';
import { ClientLabels } from './client-labels';
import { type DocumentInfo, describeDocument } from './documents';
import { FindingList } from './finding-list';
import { Inputs } from './inputs';
import { charsOf, DEFAULT_RETENTION, type Retention, TRIM_TO, trimOperation } from './retention';
import type { Consequence, Note } from './rule';
import { type Rules, startRules } from './rules';
import type { Client, Operation, Route, Run } from './types';

const MAX_MARKS = 1000;

/** Everything known about a recording. It folds each event once, as it arrives. */
export class Session {
  /** In order of arrival, which is the order in time within each log. */
  events: LensEvent[] = [];
  runs: Run[] = [];
  operations: Operation[] = [];
  marks: EventOf<'navigation' | 'gap'>[] = [];
  routes: Route[] = [];
  readonly lost: Record<GapReason, number> = { evicted: 0, paused: 0, invalid: 0, retention: 0 };
  readonly findings = new FindingList();
  readonly activity = new Activity();
  start: EpochMs | undefined;
  end: EpochMs | undefined;
  /** Counts the events that were trimmed from the front of `events`. */
  trimmed = 0;

  private readonly folds = new Map<string, ClientFold>();
  private readonly runsById = new Map<number, Run>();
  private readonly runsByRequest = new Map<string, Run>();
  private readonly documents = new Map<string, DocumentInfo>();
  /** Those with an operation in use. A server may have made thousands of others. */
  private readonly busyFolds = new Set<ClientFold>();
  private readonly labels = new ClientLabels();
  private readonly clientsByLabel = new Map<string, Client>();
  /** The clients that were seen being made, since events were last lost. */
  private wholeClients = new WeakSet<Client>();
  private readonly routesByLog = new Map<string, Route>();
  private readonly rules: Rules = startRules(this.findings, (id) => this.run(id));
  private readonly inputs = new Inputs();
  private eventChars: number[] = [];
  private chars = 0;
  private lastRunId = 0;
  private lastOperationId = 0;

  private readonly registry: Registry = {
    runById: (id) => this.run(id),
    rules: this.rules,
    inputs: this.inputs,
    addOperation: (client, info) => this.addOperation(client, info),
    addRun: (fields) => {
      const run = Object.assign(fields, { id: ++this.lastRunId, route: this.routesByLog.get(fields.info.client.log) });
      this.runs.push(run);
      this.runsById.set(run.id, run);
      this.run(run.cause.run)?.effects.push(run.id);
      return run;
    },
  };

  constructor(private readonly retention: Retention = DEFAULT_RETENTION) {}

  /** One for each label. Of a server's clients, that is the last to have run an operation. */
  get clients(): Client[] {
    return [...this.clientsByLabel.values()];
  }

  /** Every event taken in, trimmed ones too. */
  get eventCount(): number {
    return this.trimmed + this.events.length;
  }

  run(id: number | undefined): Run | undefined {
    return id === undefined ? undefined : this.runsById.get(id);
  }

  /** The run that an event's `run` describes. */
  runOf({ client, id }: RunInfo): Run | undefined {
    return this.folds.get(`${client.id}:${client.log}`)?.runs.get(id);
  }

  /** The run that one of the panel's `execute` commands started or joined. */
  runOfRequest(request: string): Run | undefined {
    return this.runsByRequest.get(request);
  }

  add(event: LensEvent): void {
    let run: Run | undefined;
    if (event.type === 'gap' || event.type === 'navigation') this.addMark(event);
    else if (event.type === 'route') this.addRoute(event);
    else if (event.type === 'closed') this.closeLog(event);
    else {
      const fold = this.foldOf(event);
      // A client that was attached to may have run anything before.
      if (event.type === 'client' && event.client.mode !== 'attach') this.wholeClients.add(fold.client);
      run = fold.fold(event);
      if (fold.client.active.size) this.busyFolds.add(fold);
      else this.busyFolds.delete(fold);
      if (run && 'request' in event && event.request) this.runsByRequest.set(event.request, run);
      this.activity.add(event.at, event.type === 'result' && event.error !== undefined);
      this.start = Math.min(this.start ?? event.at, event.at);
      this.end = Math.max(this.end ?? event.at, event.at);
    }
    const chars = charsOf(event, run);
    this.events.push(event);
    this.eventChars.push(chars);
    this.chars += chars;
    if (this.events.length > this.retention.maxEvents || this.chars > this.retention.maxChars) this.trim();
  }

  get lostCount(): number {
    return Object.values(this.lost).reduce((sum, count) => sum + count);
  }

  /** The events to save. What trimming took, earlier gaps included, stands first as one gap. */
  eventsWithLosses(): LensEvent[] {
    const count = this.events.reduce((left, event) => left - (event.type === 'gap' ? event.count : 0), this.lostCount);
    return count
      ? [markAt(this.start ?? 0, { type: 'gap', count, reason: 'retention' }), ...this.events]
      : [...this.events];
  }

  /** The facts that explain a run, most useful first. */
  notesOf(run: Run): Note[] {
    return this.rules.notesOf(run);
  }

  consequencesOf(run: Run): Consequence[] {
    return this.rules.consequencesOf(run);
  }

  /** Updates the findings that depend on the time. Returns whether any run is still being timed. */
  checkAt(time: EpochMs): boolean {
    return this.rules.checkAt(time);
  }

  private addMark(event: EventOf<'gap' | 'navigation'>): void {
    if (this.marks.push(event) > MAX_MARKS) this.marks.shift();
    if (event.type !== 'gap') return;
    this.lost[event.reason] += event.count;
    this.wholeClients = new WeakSet();
    if (event.reason !== 'invalid') for (const fold of this.busyFolds) fold.interrupt();
  }

  private closeLog({ log, at }: EventOf<'closed'>): void {
    this.routesByLog.delete(log);
    for (const fold of this.busyFolds) {
      if (fold.client.info.log !== log) continue;
      fold.close(at);
      this.busyFolds.delete(fold);
    }
  }

  private addRoute(event: EventOf<'route'>): void {
    const trigger = this.inputs.of(event.trigger, event.client.log, event.at);
    const route = { at: event.at, event, trigger };
    this.routesByLog.set(event.client.log, route);
    if (this.routes.push(route) > MAX_MARKS) this.routes.shift();
    if (this.end !== undefined) this.end = Math.max(this.end, event.at);
  }

  private foldOf(event: FactEvent): ClientFold {
    const info: ClientInfo = 'client' in event ? event.client : event.run.client;
    const key = `${info.id}:${info.log}`;
    let fold = this.folds.get(key);
    if (!fold) {
      const label = this.labels.next(info);
      fold = new ClientFold({ info, label, operations: new Map(), active: new Set(), lastAt: event.at }, this.registry);
      this.folds.set(key, fold);
      if (!this.clientsByLabel.has(label)) this.clientsByLabel.set(label, fold.client);
    }
    if ('client' in event) event.client = fold.client.info;
    return fold;
  }

  private addOperation(client: Client, info: RunInfo): Operation {
    const documentKey = info.documentId ?? info.document;
    const document = this.documents.get(documentKey) ?? describeDocument(info);
    this.documents.set(documentKey, document);
    const operation: Operation = {
      id: ++this.lastOperationId,
      client,
      key: info.key,
      kind: info.kind,
      document,
      variables: info.variables,
      label: document.label,
      runs: [],
      runCount: 0,
      subscribers: 0,
      lifetimes: [],
      requests: [],
      marks: {},
      isNewToClient: this.wholeClients.has(client),
    };
    this.clientsByLabel.set(client.label, client);
    client.operations.set(info.key, operation);
    this.operations.push(operation);
    return operation;
  }

  private trim(): void {
    const { maxEvents, maxChars } = this.retention;
    let count = 0;
    while (count < this.events.length - 1) {
      if (this.events.length - count <= maxEvents * TRIM_TO && this.chars <= maxChars * TRIM_TO) break;
      this.chars -= this.eventChars[count++] as number;
    }
    const dropped = new Set(this.events.splice(0, count));
    this.eventChars.splice(0, count);
    this.trimmed += count;
    for (const event of dropped) if (event.seq) this.lost.retention++;
    const start = (this.events[0] as LensEvent).at;
    this.start = Math.min(start, this.end ?? start);
    this.activity.forgetBefore(start);
    this.marks = this.marks.filter((event) => !dropped.has(event));
    this.routes = this.routes.filter(({ event }) => !dropped.has(event));

    const emptied = new Set<Operation>();
    for (const [key, fold] of this.folds) {
      const { client } = fold;
      for (const operation of client.operations.values()) {
        for (const run of trimOperation(operation, dropped)) {
          fold.forget(run);
          this.runsById.delete(run.id);
        }
        if (operation.runs.length) continue;
        emptied.add(operation);
        client.operations.delete(operation.key);
        client.active.delete(operation);
      }
      fold.documentCache.forget(emptied);
      if (client.operations.size || client.lastAt >= start) continue;
      this.folds.delete(key);
      this.busyFolds.delete(fold);
      if (this.clientsByLabel.get(client.label) === client) this.clientsByLabel.delete(client.label);
    }
    this.labels.keepOnly(this.clients.map(({ info }) => info));
    this.wholeClients = new WeakSet();
    for (const [log, { event }] of this.routesByLog) if (dropped.has(event)) this.routesByLog.delete(log);
    this.runs = this.runs.filter((run) => run.events.length);
    for (const run of this.runs) if (run.isIncomplete) run.effects = run.effects.filter((id) => this.runsById.has(id));
    this.operations = this.operations.filter((operation) => !emptied.has(operation));
    for (const [request, run] of this.runsByRequest) if (!run.events.length) this.runsByRequest.delete(request);
    const inUse = new Set(this.operations.map((operation) => operation.document));
    for (const [key, document] of this.documents) if (!inUse.has(document)) this.documents.delete(key);
  }
}

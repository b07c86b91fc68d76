import type { ExchangeInput, Operation, OperationResult } from '@urql/core';
import type { StoreEvent } from '../protocol/graphcache';
import type { CallbackRun } from './activity';
import { describeCall } from './cache-calls';
import { selectorOf } from './fields';
import type { GraphcacheLog } from './graphcache-log';
import { sendField } from './naming';
import type { Probe } from './probe';
import { ReadTracer } from './read-tracer';
import { operationNameOf } from './root-fields';
import { type Scanned, scanWrite, type Write } from './scan-write';
import { StoreSender } from './store-sender';
import { type StoreView, sendCallback } from './store-view';
import { Touches } from './touches';

const MAX_GAPS = 5;
const MAX_ERROR_CHARS = 500;

const isOptimistic = ({ operation }: OperationResult): boolean => !!operation.context.optimistic;

/**
 * Follows the operations and results that pass through Graphcache, and reports what each did. Neither its log nor the
 * app's functions say which operation they are at, but its work is synchronous: what has been noted belongs to the
 * next operation that it shows.
 */
export class StoreReporter {
  private readonly sender: StoreSender;
  /** Results that Graphcache has been given and has not passed on yet. */
  private arrived: OperationResult[] = [];
  /** The operation that Graphcache is at work on, and its response if it has come. */
  private current: { operation: Operation; response?: OperationResult } | undefined;
  /** The write that an exception cut short. What it had stored by then is still to be reported. */
  private interrupted: typeof this.current;
  private lastAsync: Operation | undefined;
  private hasReadWhole = false;
  private isRead = false;
  /** Fields that were found in the store, and that wait for an operation to be reported with. */
  private found: Scanned = { entities: [], collected: [] };

  constructor(
    private readonly view: StoreView,
    private readonly probe: Probe,
    private readonly log: GraphcacheLog,
    dispatchDebug: ExchangeInput['dispatchDebug'],
  ) {
    this.sender = new StoreSender(view, dispatchDebug);
  }

  snapshot(): StoreEvent[] {
    return this.sender.snapshot();
  }

  /** Graphcache is about to use its store, for an operation or for its response. */
  starting(operation: Operation, response?: OperationResult): void {
    const { view, interrupted } = this;
    this.interrupted = undefined;
    if (interrupted) this.reportWrite(interrupted);
    // Storage fills the store at a time of its own.
    if (!this.hasReadWhole && !view.cache.data?.hydrating) {
      this.hasReadWhole = true;
      const touches = new Touches(view.cache, view.rootKey);
      touches.of(view.rootKey).isWhole = true;
      this.probe.inspect(() => this.noteFound(touches));
    }
    view.activity.resolved.clear();
    this.log.missed = undefined;
    this.isRead = false;
    this.current = { operation, response };
    if (response) this.arrived.push(response);
  }

  /** `result` is absent when Graphcache had no answer. */
  read(operation: Operation, result?: OperationResult): void {
    const { view } = this;
    const { variables, key } = operation;
    const outcome = result?.operation.context.meta?.cacheOutcome ?? 'miss';
    const logged = outcome === 'hit' ? undefined : this.log.missed;
    const tracer = new ReadTracer(view, selectorOf(operation), variables, logged);
    this.isRead = true;
    this.probe.inspect(() => this.noteFound(tracer.query().unknown));
    this.reportFound(operation);
    if (outcome === 'miss') view.queries.delete(key);
    else view.queries.set(key, tracer.reading);

    // Graphcache stops at the first field that it cannot do without. It logs none that it can fill with null.
    const { firstGap, errorNulls } = tracer;
    const gaps = outcome === 'hit' ? [] : outcome === 'miss' && logged ? (firstGap ? [firstGap] : []) : tracer.gaps;
    const missing = gaps
      .filter((gap) => !logged || (outcome !== 'miss' && (gap.key !== logged.key || gap.ref.fieldName !== logged.name)))
      .map(({ sent: { field, on } }) => ({ field, on }));
    if (logged)
      missing.unshift({
        field: sendField(logged.name, logged.args, variables),
        on: view.nameOf(logged.key, variables),
      });
    const explained = [...gaps, ...(outcome === 'miss' ? [] : errorNulls)].slice(0, MAX_GAPS).map(({ sent }) => sent);
    if (missing.length || explained.length) this.sender.miss(operation, { missing, gaps: explained });
    this.reportWarnings(operation);
    view.activity.resolved.clear();
  }

  /** A miss for which Graphcache sends no request leaves no other sign. */
  dispatched(operation: Operation): void {
    const wasToBeRead = this.current?.operation === operation && operation.kind === 'query';
    if (wasToBeRead && !this.isRead) this.read(operation);
  }

  forwarded(operation: Operation): void {
    const { activity } = this.view;
    if (operation.kind === 'teardown') {
      // `offlineExchange` keeps a failed result from Graphcache, and tears the operation down before it tries again.
      this.arrived = this.arrived.filter((result) => result.operation.key !== operation.key);
      return;
    }
    if (operation.kind === 'mutation' && (operation.context.optimistic || activity.runs.length))
      this.reportWrite({ operation });
    this.reportWarnings(operation);
  }

  leaving(delivered: OperationResult): void {
    const own = this.arrived.filter(({ operation }) => operation.key === delivered.operation.key);
    const response = own.find(isOptimistic) ?? own.pop();
    if (!response) return;
    const { operation } = response;
    this.arrived = this.arrived.filter((result) => result !== response);
    // Graphcache holds back the results of optimistic mutations, writes them all with the last, and then lets them go.
    const others = isOptimistic(response) ? this.arrived.filter(isOptimistic) : [];
    const confirms = isOptimistic(response) ? (others.length ? 'own' : 'all') : undefined;
    const isOwn = ({ parent }: CallbackRun): boolean => !others.some(({ data }) => data && data === parent);
    this.reportWrite({ operation, response, delivered, confirms }, isOwn);
    this.reportWarnings(operation, others.length ? `"${operationNameOf(operation)}"` : '');
    if (!others.length) this.view.activity.resolved.clear();
  }

  /** Graphcache is in the middle of its work, or has long finished it, so the store cannot be read. */
  failed(run: CallbackRun, error: unknown, isLate: boolean): void {
    const response = this.arrived.find(({ data }) => data && data === run.parent) ?? this.current?.response;
    const operation = isLate ? this.lastAsync : (response ?? this.current)?.operation;
    if (!operation) return;
    if (!isLate) {
      if (response || operation.kind === 'mutation') this.interrupted = { operation, response };
      this.arrived = this.arrived.filter((result) => result !== response);
    }
    const { name, message } = Object(error) as Partial<Error>;
    const read = !isLate && run.lastRead?.foundNothing ? run.lastRead : undefined;
    const failure = {
      ...sendCallback(run),
      role: run.role,
      error: String(message === undefined ? error : `${name}: ${message}`).slice(0, MAX_ERROR_CHARS),
      after: read && describeCall(read, this.view, operation.variables),
      isLate,
    };
    this.reportFound(operation);
    this.sender.failure(operation, failure);
    this.reportWarnings(operation);
  }

  private noteFound(touches: Touches): void {
    if (!touches.byKey.size) return;
    const { cache, mirror } = this.view;
    const { entities } = mirror.compare(cache, { touches, write: this.sender.writes, isFound: true });
    this.found = { entities: this.found.entities.concat(entities), collected: [] };
  }

  private reportFound(operation: Operation): void {
    const { found } = this;
    this.found = { entities: [], collected: [] };
    this.sender.write(operation, 'found', found);
  }

  private reportWrite(
    facts: Pick<Write, 'operation' | 'response' | 'delivered' | 'confirms'>,
    isOwn: (run: CallbackRun) => boolean = () => true,
  ): void {
    const { activity } = this.view;
    const { operation, response } = facts;
    const runs = activity.runs.filter(isOwn);
    activity.runs = activity.runs.filter((run) => !isOwn(run));
    if (activity.lastAsync && runs.includes(activity.lastAsync)) this.lastAsync = operation;
    this.reportFound(operation);
    const write = {
      ...facts,
      runs,
      looseCalls: activity.looseCalls.splice(0),
      number: this.sender.writes,
      logged: this.log.missed,
    };
    let scanned = undefined as Scanned | undefined;
    this.probe.inspect(() => {
      scanned = scanWrite(this.view, write);
    });
    if (scanned) this.sender.write(operation, response ? 'result' : 'optimistic', scanned);
  }

  /** Reports those that hold `mention`. This ends the work on an operation, so a logged miss is forgotten too. */
  private reportWarnings(operation: Operation, mention = ''): void {
    for (const warning of this.log.takeWarnings(mention)) this.sender.warning(operation, warning);
    this.log.missed = undefined;
  }
}

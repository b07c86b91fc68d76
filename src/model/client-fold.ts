import type { EventOf, Fact, LensEvent, RunInfo } from '../protocol/events';
import { CauseTracker } from './causes';
import { DocumentCacheMirror, isActive } from './document-cache';
import type { Detectors } from './findings/detectors';
import { finish, foldDebug, foldResult, foldTeardown, mark, openRequest } from './run-fold';
import type { Cause, Client, Operation, Run } from './types';
import { stringsAt } from './values';

export type FactEvent = Extract<LensEvent, Fact>;

/** What a client's fold needs from the session that holds all clients. */
export interface Registry {
  addOperation(client: Client, info: RunInfo): Operation;
  addRun(run: Omit<Run, 'id'>): Run;
  detectors: Detectors;
}

/** The time for which the app has held an operation, across a binding's teardown and renewal within one tick. */
interface Hold {
  sinceTick: number;
  releasedTick?: number;
  hasResult: boolean;
}

/** Folds one client's events into its operations and runs. */
export class ClientFold {
  /** By the id that the page gave them. */
  readonly runs = new Map<number, Run>();
  readonly documentCache: DocumentCacheMirror;

  private readonly causes = new CauseTracker();
  private readonly holds = new WeakMap<Operation, Hold>();
  /** For each operation, the runs that have not ended. */
  private readonly unfinished = new WeakMap<Operation, Set<Run>>();

  constructor(
    readonly client: Client,
    private readonly registry: Registry,
  ) {
    this.documentCache = new DocumentCacheMirror(client);
  }

  /** Returns the run that the event belongs to. */
  fold(event: FactEvent): Run | undefined {
    const { client } = this;
    const { detectors } = this.registry;
    client.lastAt = event.at;
    this.causes.advance(event.tick);
    if (event.type === 'client') {
      client.stack = event.stack;
      detectors.onClient(client, event);
    } else if (event.type === 'misplaced') {
      client.isMisplaced = true;
      detectors.onMisplaced(client, event);
    } else if (event.type === 'reexecute') this.reexecute(event);
    else if (event.run) {
      const run =
        event.type === 'operation' ? this.start(event) : (this.runs.get(event.run.id) ?? this.adopt(event, event.run));
      // Every batch brings its own copy. Keeping one saves memory, and lets a saved file list the run once.
      event.run = run.info;
      run.events.push(event);
      this.foldIntoRun(run, event);
      if (run.end !== undefined) this.noteEnd(run);
      return run;
    }
    return undefined;
  }

  private foldIntoRun(run: Run, event: FactEvent): void {
    if (event.type === 'result') this.result(run, event);
    else if (event.type === 'debug') this.debug(run, event);
    else if (event.type === 'teardown') this.teardown(run, event);
    else if (event.type === 'override') run.override = event.override;
    else if (event.type === 'leave') run.operation.subscribers = event.subscribers;
    else if (event.type === 'join') {
      run.joined++;
      run.operation.subscribers = event.subscribers;
      mark(run, 'join', event);
    } else if (event.type === 'send' || event.type === 'response') {
      const request = run.requests.at(-1);
      if (!request) return;
      request.isSent = true;
      if (event.type === 'response') request.response = event;
      else this.registry.detectors.onSend(run, event);
    }
  }

  private operationOf(info: RunInfo): Operation {
    return this.client.operations.get(info.key) ?? this.registry.addOperation(this.client, info);
  }

  private addRun(event: LensEvent, info: RunInfo, cause: Cause): Run {
    const operation = this.operationOf(info);
    const held = this.holds.get(operation);
    const isStillHeld = held && (isActive(operation) || held.releasedTick === event.tick);
    const hold = isStillHeld ? held : { sinceTick: event.tick, hasResult: false };
    this.holds.set(operation, hold);
    const run = this.registry.addRun({
      info: { ...info, client: this.client.info, document: operation.document.text },
      operation,
      number: ++operation.runCount,
      start: event.at,
      startTick: event.tick,
      cause,
      effects: [],
      cache: 'none',
      state: 'fetching',
      requests: [],
      results: [],
      joined: 0,
      tornDown: false,
      events: [],
      isRepeat: operation.kind === 'query' && hold.hasResult && hold.sinceTick !== event.tick,
    });
    this.runs.set(info.id, run);
    operation.runs.push(run);
    this.unfinished.set(operation, (this.unfinished.get(operation) ?? new Set<Run>()).add(run));
    return run;
  }

  private activate(run: Run): void {
    if (!isActive(run.operation)) run.operation.lifetimes.push({ start: run.start, run });
    this.client.active.add(run.operation);
  }

  private release(operation: Operation, event: { at: number; tick?: number }): void {
    const lifetime = operation.lifetimes.at(-1);
    if (lifetime) lifetime.end ??= event.at;
    const hold = this.holds.get(operation);
    if (hold) hold.releasedTick = event.tick;
    operation.subscribers = 0;
    this.client.active.delete(operation);
  }

  private start(event: EventOf<'operation'>): Run {
    const operation = this.operationOf(event.run);
    const { cause, stack } = this.causes.causeOf(event, operation);
    const run = this.addRun(event, event.run, cause);
    run.stack = stack;
    run.context = event.context;
    const { mode } = this.client.info;
    if (event.origin === 'below' || (mode !== 'exchange' && !event.subscribers)) run.isUnwatched = true;
    if (event.origin !== 'below') this.activate(run);
    operation.subscribers = event.subscribers;
    if (cause.type === 'optimistic' || cause.type === 'cache-update') mark(run, 'reread', event);
    else if (isRefetch(run)) mark(run, 'refetch', event);
    this.registry.detectors.onStart(run);
    return run;
  }

  /** Takes in a run whose start was evicted or cleared. */
  private adopt(event: LensEvent, info: RunInfo): Run {
    const run = this.addRun(event, info, { type: 'app', inferred: true });
    run.isIncomplete = true;
    run.operation.subscribers ||= 1;
    this.activate(run);
    return run;
  }

  private reexecute(event: EventOf<'reexecute'>): void {
    const operation = this.client.operations.get(event.key);
    this.causes.reexecuted(
      event,
      operation,
      this.runs.get(event.dispatching ?? -1),
      this.runs.get(event.delivering ?? -1),
    );
    operation?.runs.at(-1)?.events.push(event);
  }

  private debug(run: Run, event: EventOf<'debug'>): void {
    this.learnCache(run, event);
    const wasMiss = run.cache === 'miss';
    foldDebug(run, event);
    if (!wasMiss && run.cache === 'miss' && run.info.policy !== 'cache-only') mark(run, 'miss', event);
    if (event.name === 'fetchSuccess' || event.name === 'fetchError') this.causes.responded(run);
    else if (event.name === 'cacheInvalidation') {
      const typenames = [...new Set(stringsAt(event.detail, 'typenames'))];
      this.causes.invalidated({ run, typenames, dropped: this.documentCache.invalidate(run, typenames) });
    }
    this.registry.detectors.onDebug(run, event);
  }

  /** Both caches call themselves `cacheExchange`, but they report differently. */
  private learnCache(run: Run, { name, data, outcome, optimistic }: EventOf<'debug'>): void {
    const { client } = this;
    const isGraphcacheMiss = name === 'cacheMiss' && run.info.policy !== 'cache-only';
    if (isGraphcacheMiss || optimistic !== undefined || (name === 'cacheHit' && data !== undefined)) {
      client.cache = 'graphcache';
    } else if (name === 'cacheHit' || name === 'cacheInvalidation' || (name === 'fetchRequest' && outcome === 'miss')) {
      client.cache ??= 'document';
    }
  }

  private result(run: Run, event: EventOf<'result'>): void {
    const { operation } = run;
    const result = foldResult(run, event);
    const hold = this.holds.get(operation);
    if (hold) hold.hasResult = true;
    if (this.client.cache !== 'graphcache') this.documentCache.store(result);
    this.causes.delivered(run);
    // Core 2.0 cannot tell equal mutations apart, and gives the first result to every caller.
    const answersAll = operation.kind === 'mutation' && run.context?.includes('"_instance"') === false;
    if (operation.kind !== 'mutation' || answersAll) {
      for (const other of this.unfinished.get(operation) ?? []) {
        if (other === run || (other.requests.length && !answersAll)) continue;
        // An earlier run was overtaken. A later one was held back, by `dedupExchange` say, to share this answer.
        if (other.id > run.id || answersAll) {
          other.sharedWith = run.id;
          other.state = run.state;
          other.results.push({ ...result, run: other });
          if (event.hasNext) continue;
        }
        finish(other, event.at);
        this.noteEnd(other);
      }
    }
    this.registry.detectors.onResult(result);
  }

  private teardown(run: Run, event: EventOf<'teardown'>): void {
    for (const other of this.unfinished.get(run.operation) ?? []) {
      if (other === run) continue;
      foldTeardown(other, event);
      this.noteEnd(other);
    }
    foldTeardown(run, event);
    this.release(run.operation, event);
  }

  private noteEnd(run: Run): void {
    const unfinished = this.unfinished.get(run.operation);
    if (openRequest(run) && !run.override && run.operation.kind !== 'mutation') return;
    if (!unfinished?.delete(run)) return;
    // No teardown follows a mutation.
    if (run.operation.kind === 'mutation' && !unfinished.size)
      this.release(run.operation, { at: run.end ?? run.start });
    this.registry.detectors.onEnd(run);
  }

  /** Events were lost, so what was under way may have ended unseen. */
  interrupt(): void {
    for (const operation of this.client.active) {
      for (const run of this.unfinished.get(operation) ?? []) run.isIncomplete = true;
    }
  }

  /** The page went away, and took whatever was under way with it. */
  close(at: number): void {
    for (const operation of [...this.client.active]) {
      for (const run of this.unfinished.get(operation) ?? []) {
        const request = openRequest(run);
        if (request) request.end = at;
        finish(run, at);
        this.noteEnd(run);
      }
      this.release(operation, { at });
    }
  }

  forget(run: Run): void {
    this.runs.delete(run.info.id);
    this.unfinished.get(run.operation)?.delete(run);
  }
}

/** A query that ran again while the app was using it. A Graphcache re-read counts only if it went to the network. */
export function isRefetch({ operation, cause, isRepeat, requests, isPeek, info }: Run): boolean {
  if (operation.kind !== 'query' || isPeek) return false;
  if (cause.type === 'optimistic' || cause.type === 'cache-update') return requests.length > 0;
  // A component that suspends or remounts asks again too, but is content with the cache.
  const onlyReads = cause.type === 'app' && !info.policy.includes('network');
  if (cause.type === 'unknown' || onlyReads) return isRepeat && requests.length > 0;
  return isRepeat || cause.type === 'invalidation' || cause.type === 'revalidate' || cause.type === 'focus';
}

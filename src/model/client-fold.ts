import type { EventOf, Fact, LensEvent, RunInfo } from '../protocol/events';
import { learnCacheKind } from './cache-kind';
import { CauseTracker } from './causes';
import { DocumentCacheMirror } from './document-cache';
import { GraphcacheGuards } from './graphcache-guards';
import { Holds } from './holds';
import type { Inputs } from './inputs';
import { completesPartialResult, isRefetch, repeatsAwaitedCall } from './refetch';
import type { RunLookup } from './rule';
import type { Rules } from './rules';
import { foldDebug, foldReplay, foldResult, foldThrown, mark } from './run-fold';
import type { Cause, Client, Operation, Run } from './types';
import { UnfinishedRuns } from './unfinished-runs';
import { stringsAt } from './values';

export type FactEvent = Extract<LensEvent, Fact>;

/** What a client's fold needs from the session that holds all clients. */
export interface Registry {
  addOperation(client: Client, info: RunInfo): Operation;
  addRun(run: Omit<Run, 'id'>): Run;
  runById: RunLookup;
  rules: Rules;
  inputs: Inputs;
}

/** Finds the run that each of one client's events belongs to, and hands the event to the part that tracks its subject. */
export class ClientFold {
  /** By the id that the page gave them. */
  readonly runs = new Map<number, Run>();
  readonly documentCache: DocumentCacheMirror;

  private readonly causes = new CauseTracker();
  private readonly guards = new GraphcacheGuards();
  private readonly holds = new Holds();
  private readonly unfinished = new UnfinishedRuns((run, isLast) => {
    // No teardown follows a mutation.
    if (isLast && run.operation.kind === 'mutation') this.holds.release(run.operation, { at: run.end ?? run.start });
    this.registry.rules.onEnd(run);
  });

  constructor(
    readonly client: Client,
    private readonly registry: Registry,
  ) {
    this.documentCache = new DocumentCacheMirror(client);
  }

  /** Returns the run that the event belongs to. */
  fold(event: FactEvent): Run | undefined {
    const { client } = this;
    const { rules } = this.registry;
    client.lastAt = event.at;
    this.causes.advance(event.tick);
    if (event.type === 'client') {
      client.stack = event.stack;
      rules.onClient(client, event);
    } else if (event.type === 'misplaced') {
      client.isMisplaced = true;
      rules.onMisplaced(client, event);
    } else if (event.type === 'reexecute') this.reexecute(event);
    else if (event.run) {
      const run =
        event.type === 'operation' ? this.start(event) : (this.runs.get(event.run.id) ?? this.adopt(event, event.run));
      // Every batch brings its own copy. Keeping one saves memory, and lets a saved file list the run once.
      event.run = run.info;
      run.events.push(event);
      this.guards.before(run, event);
      this.foldIntoRun(run, event);
      this.guards.after(run, event, this.registry.runById(run.cause.run));
      // A dropped run may yet turn out to have gone on.
      if (run.end !== undefined && (run.state !== 'dropped' || run.tornDown)) this.unfinished.settle(run);
      rules.onEvent(run, event);
      return run;
    }
    return undefined;
  }

  private foldIntoRun(run: Run, event: FactEvent): void {
    if (event.type === 'result') this.result(run, event);
    else if (event.type === 'debug') this.debug(run, event);
    else if (event.type === 'teardown') this.teardown(run, event);
    else if (event.type === 'thrown') foldThrown(run, event);
    else if (event.type === 'override') run.override = event.override;
    else if (event.type === 'leave') run.operation.subscribers = event.subscribers;
    else if (event.type === 'join') {
      run.joined++;
      run.operation.subscribers = event.subscribers;
      mark(run, 'join', event);
    } else if (event.type === 'send' || event.type === 'response') {
      const request = run.requests.at(-1);
      if (!request) return;
      if (event.type === 'send' && event.replayed) {
        foldReplay(request);
        return;
      }
      request.isSent = true;
      this.holds.served(run.operation);
      if (event.type === 'response') request.response = event;
      else this.registry.rules.onSend(run, event);
    }
  }

  private operationOf(info: RunInfo): Operation {
    return this.client.operations.get(info.key) ?? this.registry.addOperation(this.client, info);
  }

  private addRun(event: LensEvent, info: RunInfo, cause: Cause): Run {
    const operation = this.operationOf(info);
    const hadResult = this.holds.renew(operation, event.tick);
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
      isRepeat: operation.kind === 'query' && hadResult,
    });
    this.runs.set(info.id, run);
    operation.runs.push(run);
    this.unfinished.add(run);
    return run;
  }

  private start(event: EventOf<'operation'>): Run {
    const operation = this.operationOf(event.run);
    const { cause, stack } = this.causes.causeOf(event, operation);
    const run = this.addRun(event, event.run, cause);
    run.stack = stack;
    run.trigger = this.registry.inputs.of(event.trigger, this.client.info.log, event.at);
    run.context = event.context;
    if (!run.isRepeat && repeatsAwaitedCall(run)) run.isPolled = true;
    if (completesPartialResult(run, this.registry.runById(cause.run))) run.isFirstFetch = true;
    const { mode } = this.client.info;
    if (event.origin === 'below' || (mode !== 'exchange' && !event.subscribers)) run.isUnwatched = true;
    if (event.origin !== 'below') this.holds.activate(run);
    operation.subscribers = event.subscribers;
    if (cause.type === 'optimistic' || cause.type === 'cache-update') mark(run, 'reread', event);
    else if (isRefetch(run)) mark(run, 'refetch', event);
    this.registry.rules.onStart(run);
    return run;
  }

  /** Takes in a run whose start was evicted or cleared. */
  private adopt(event: LensEvent, info: RunInfo): Run {
    const run = this.addRun(event, info, { type: 'app', inferred: true });
    run.isIncomplete = true;
    run.operation.subscribers ||= 1;
    this.holds.activate(run);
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
    this.guards.reexecuted(event);
    operation?.runs.at(-1)?.events.push(event);
  }

  private debug(run: Run, event: EventOf<'debug'>): void {
    learnCacheKind(run, event);
    const wasMiss = run.cache === 'miss';
    foldDebug(run, event);
    if (!wasMiss && run.cache === 'miss' && run.info.policy !== 'cache-only') mark(run, 'miss', event);
    if (event.name === 'fetchSuccess' || event.name === 'fetchError') this.causes.responded(run);
    else if (event.name === 'cacheInvalidation') {
      const typenames = [...new Set(stringsAt(event.detail, 'typenames'))];
      this.causes.invalidated({ run, typenames, dropped: this.documentCache.invalidate(run, typenames) });
    }
    this.registry.rules.onDebug(run, event);
  }

  private result(run: Run, event: EventOf<'result'>): void {
    const { operation } = run;
    const result = foldResult(run, event);
    this.holds.served(operation);
    if (this.client.cache !== 'graphcache') this.documentCache.store(result);
    this.causes.delivered(run);
    this.unfinished.shareResult(result);
    this.registry.rules.onResult(result);
  }

  private teardown(run: Run, event: EventOf<'teardown'>): void {
    this.unfinished.tearDown(run, event);
    this.holds.release(run.operation, event);
  }

  /** Events were lost, so what was under way may have ended unseen. */
  interrupt(): void {
    for (const operation of this.client.active)
      for (const run of this.unfinished.of(operation)) run.isIncomplete = true;
  }

  /** The page went away, and took whatever was under way with it. */
  close(at: number): void {
    for (const operation of [...this.client.active]) {
      this.unfinished.abort(operation, at);
      this.holds.release(operation, { at });
    }
  }

  forget(run: Run): void {
    this.runs.delete(run.info.id);
    this.unfinished.forget(run);
    this.guards.forget(run);
    this.registry.rules.onForget(run);
  }
}

import type { EventOf } from '../protocol/events';
import { legacyCauseOf } from './legacy-causes';
import { parseStack } from './stack-frames';
import type { Cause, Operation, Run } from './types';

interface InvalidationInProgress {
  run: Run;
  typenames: string[];
  dropped: Map<Operation, string[]>;
}

/** A call to `reexecuteOperation`, with the work that it was part of. */
interface Reexecution {
  event: EventOf<'reexecute'>;
  dispatching?: Run;
  delivering?: Run;
  invalidation?: InvalidationInProgress;
  /** The typenames for which that invalidation dropped this very query. */
  shared?: string[];
  /** The run whose response had arrived and was on its way up. */
  responding?: Run;
  /** The run whose result came out next, in the same tick. */
  nextResult?: Run;
}

/** The client empties its queue in the next microtask, so a re-execution older than this was dropped. */
export const QUEUE_TICKS = 2;

function calledFrom({ stack }: EventOf<'reexecute'>, library: RegExp): 'yes' | 'no' | 'unknown' {
  // Another hook's wrapper may stand between us and the caller.
  const caller = parseStack(stack).find(({ name }) => !/^tappedReexecute|\.tappedReexecute/.test(name));
  if (caller && library.test(`${caller.name} ${caller.url}`)) return 'yes';
  const isMinified = caller && /^[\w$]{1,2}$/.test(caller.name);
  return !caller || isMinified ? 'unknown' : 'no';
}

/**
 * Finds one client's causes. An exchange always calls `reexecuteOperation` synchronously inside the work on the
 * cause, so only what was in progress in that very tick counts. Nearness in time never does.
 */
export class CauseTracker {
  private readonly queued = new Map<number, Reexecution>();
  private tick = -1;
  private invalidation: InvalidationInProgress | undefined;
  private responding: Run | undefined;
  private awaitingResult: Reexecution[] = [];

  /** Call with every event's tick, before anything else. */
  advance(tick: number): void {
    if (tick === this.tick) return;
    this.tick = tick;
    this.endDelivery();
    for (const [seq, { event }] of this.queued) {
      if (tick - event.tick <= QUEUE_TICKS) break;
      this.queued.delete(seq);
    }
  }

  responded(run: Run): void {
    this.responding = run;
  }

  invalidated(invalidation: InvalidationInProgress): void {
    this.invalidation = invalidation;
  }

  delivered(run: Run): void {
    for (const reexecution of this.awaitingResult) reexecution.nextResult = run;
    this.endDelivery();
  }

  reexecuted(event: EventOf<'reexecute'>, operation: Operation | undefined, dispatching?: Run, delivering?: Run): void {
    const { invalidation, responding } = this;
    const shared = operation && invalidation?.dropped.get(operation);
    // The cache asks once. A second call for the same query comes from another exchange.
    if (operation) invalidation?.dropped.delete(operation);
    const reexecution = { event, dispatching, delivering, invalidation, shared, responding };
    this.queued.set(event.seq, reexecution);
    this.awaitingResult.push(reexecution);
  }

  causeOf(event: EventOf<'operation'>, operation: Operation): { cause: Cause; stack?: string } {
    if (event.run.client.mode === 'legacy') return { cause: legacyCauseOf(event, operation) };
    if (event.origin === 'app' || event.origin === 'devtools')
      return { cause: { type: event.origin }, stack: event.stack };
    if (event.origin === 'below') return { cause: { type: 'exchange' } };
    const reexecution = this.queued.get(event.reexecute ?? -1);
    if (!reexecution) return { cause: { type: 'exchange', inferred: true } };
    this.queued.delete(reexecution.event.seq);
    return { cause: decide(reexecution, operation), stack: reexecution.event.stack };
  }

  private endDelivery(): void {
    this.invalidation = undefined;
    this.responding = undefined;
    if (this.awaitingResult.length) this.awaitingResult = [];
  }
}

function decide(reexecution: Reexecution, operation: Operation): Cause {
  const { event, dispatching, delivering, invalidation, shared, responding, nextResult } = reexecution;
  if (event.devtools) return { type: 'devtools' };

  if (invalidation && event.policy === 'network-only') {
    const cause: Cause = { type: 'invalidation', run: invalidation.run.id };
    if (shared) return { ...cause, typenames: shared };
    const wasCachedUnseen = !operation.cached && operation.runs.every((run) => run.isIncomplete);
    if (wasCachedUnseen) return { ...cause, typenames: invalidation.typenames, inferred: true };
  }

  const source = responding ?? dispatching ?? nextResult;
  if (source?.operation === operation && event.policy === 'network-only') {
    const last = source.results.at(-1)?.event;
    if (last?.stale || last?.hasNext) return { type: 'revalidate', run: source.id };
  }

  if (source && source.operation !== operation && event.policy !== 'network-only') {
    const fromGraphcache = calledFrom(event, /executePendingOperations|exchange-graphcache/);
    if (fromGraphcache === 'yes' || (fromGraphcache === 'unknown' && operation.client.cache === 'graphcache')) {
      const isOnItsWayDown = source === dispatching && source !== responding && source !== nextResult;
      return {
        type: source.operation.kind === 'mutation' && isOnItsWayDown ? 'optimistic' : 'cache-update',
        run: source.id,
      };
    }
  }

  const isRefocus = event.domEvent === 'visibilitychange' || event.domEvent === 'focus';
  if (!dispatching && !responding && (isRefocus || calledFrom(event, /exchange-refocus/) === 'yes')) {
    return { type: 'focus' };
  }

  // With no event to show that a result was already on its way, the next one may be a mere neighbour.
  const trigger = invalidation?.run ?? responding ?? delivering ?? dispatching;
  if (trigger) return { type: 'exchange', run: trigger.id };
  return nextResult ? { type: 'exchange', run: nextResult.id, inferred: true } : { type: 'exchange' };
}

import type { EventOf, LensEvent } from '../protocol/events';
import { STORE_MISS } from '../protocol/graphcache';
import { openRequest, policyUsedBy } from './run-fold';
import type { Run, Withheld } from './types';

type Guard = Omit<Withheld, 'what'>;

const SIGN_OF_LIFE = /^(cache(Hit|Miss)|fetch(Request|Success|Error)|graphcacheThrew)$/;

/**
 * Repeats the two checks by which Graphcache sends no request for a query that it cannot answer. It does not announce
 * them: such a run has no hit, no miss and no result.
 *
 * - The loop guard covers the last query to get a response, and those that this response made it read again.
 * - An optimistic update holds back the queries that read its data, until its mutation has ended.
 *
 * A run that starts under a guard counts as dropped until an event shows that it went on, which as a rule is the next.
 */
export class GraphcacheGuards {
  /** The ids of the optimistic mutations that have no result yet. */
  private readonly optimistic = new Set<number>();
  private guarded = new Set<number>();
  private guardedAfter: number | undefined;
  private rereads: EventOf<'reexecute'>[] = [];
  private readonly guards = new WeakMap<Run, Guard>();

  reexecuted(event: EventOf<'reexecute'>): void {
    if (this.rereads[0]?.tick !== event.tick) this.rereads = [];
    if (event.policy !== 'network-only') this.rereads.push(event);
  }

  /** Call before an event is folded into its run. */
  before(run: Run, event: LensEvent): void {
    if (run.state !== 'dropped') return;
    const wentOn = event.type === 'result' || event.type === 'override' || event.type === 'thrown';
    const wasPeek = event.type === 'teardown' && event.tick === run.startTick;
    if (wentOn || wasPeek || (event.type === 'debug' && SIGN_OF_LIFE.test(event.name)))
      Object.assign(run, { state: 'fetching', cache: 'none', end: undefined, withheld: undefined });
  }

  /** Call after an event has been folded into its run. */
  after(run: Run, event: LensEvent, source: Run | undefined): void {
    if (run.operation.client.cache !== 'graphcache') return;
    if (event.type === 'operation') this.started(run, source);
    else if (event.type === 'result') this.delivered(run, event);
    else if (event.type === 'teardown') this.guarded.delete(run.operation.key);
    else if (event.type === 'debug' && event.optimistic && !run.results.length) this.markOptimistic(run);
    // `withDevtools` saw the read itself, so this holds even where the guard's start was not recorded.
    else if (event.type === 'debug' && event.name === STORE_MISS && !run.hasCacheEvent && run.state === 'fetching')
      this.drop(run, {});
  }

  forget(run: Run): void {
    this.optimistic.delete(run.id);
  }

  private markOptimistic(mutation: Run): void {
    if (mutation.operation.kind !== 'mutation') return;
    mutation.isOptimistic = true;
    this.optimistic.add(mutation.id);
  }

  private guardOver({ cause, operation, info }: Run): Guard | undefined {
    if (cause.type === 'optimistic') return { by: 'optimistic', run: cause.run };
    if (this.guarded.has(operation.key)) return { by: 'loop-guard', run: this.guardedAfter };
    if (this.optimistic.size) return { by: 'optimistic', run: this.optimistic.values().next().value };
    // `@urql/devtools` does not report which queries a response made Graphcache read again.
    return info.client.mode === 'legacy' && cause.type === 'unknown' ? {} : undefined;
  }

  private started(run: Run, source: Run | undefined): void {
    if (run.cause.type === 'optimistic' && source && !source.results.length) this.markOptimistic(source);
    if (run.operation.kind !== 'query' || run.isUnwatched) return;
    const guard = this.guardOver(run);
    if (!guard) return;
    this.guards.set(run, guard);
    this.drop(run, guard);
  }

  private drop(run: Run, guard: Guard): void {
    const lastRequest = run.operation.requests.at(-1);
    const isInFlight = lastRequest && openRequest(lastRequest.run);
    if (isInFlight || run.info.policy === 'network-only' || run.info.policy === 'cache-only') return;
    Object.assign(run, { state: 'dropped', cache: 'miss', end: run.start, withheld: { what: 'request', ...guard } });
  }

  private delivered(run: Run, event: EventOf<'result'>): void {
    const { kind, key } = run.operation;
    if (kind === 'query' && event.sync && run.cache !== 'miss' && run.cache !== 'none') {
      this.checkRevalidation(run);
      return;
    }
    this.optimistic.delete(run.id);
    const rereads = this.rereads.filter(({ tick }) => tick === event.tick).map((reread) => reread.key);
    this.guarded = new Set(kind === 'query' ? [key, ...rereads] : []);
    this.guardedAfter = run.id;
    this.rereads = [];
  }

  /** Graphcache follows up a partial result, and any result under `cache-and-network`, while it is still reading. */
  private checkRevalidation(run: Run): void {
    const guard = this.guards.get(run);
    if (!guard || run.info.client.mode === 'legacy' || run.events.some(({ type }) => type === 'reexecute')) return;
    const policy = policyUsedBy(run);
    if (policy === 'cache-first' && run.cache === 'partial') run.withheld = { what: 'revalidation', ...guard };
    else if (policy === 'cache-and-network' && this.optimistic.size)
      run.withheld = { what: 'revalidation', by: 'optimistic', run: this.optimistic.values().next().value };
  }
}

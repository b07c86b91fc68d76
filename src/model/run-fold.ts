import type { EpochMs, EventOf, LensEvent } from '../protocol/events';
import { isRefetch } from './refetch';
import type { CacheOutcome, MarkType, Request, Result, Run, RunState } from './types';
import { hasData } from './values';

const KNOWN_DEBUG_EVENTS =
  /^(cache(Hit|Miss|Invalidation)|fetch(Request|Success|Error)|retryExhausted|graphcache[A-Z]\w*)$/;

export function mark(run: Run, type: MarkType, event: LensEvent): void {
  run.operation.marks[type] ??= [];
  run.operation.marks[type].push({ at: event.at, type, run, event });
}

export function openRequest(run: Run): Request | undefined {
  const request = run.requests.at(-1);
  return request?.end === undefined ? request : undefined;
}

export const policyUsedBy = ({ policyUsed, info }: Run): string => policyUsed ?? info.policy;

/** The operation's previous or next run, passing over peeks. */
export function runBeside(run: Run, step: number): Run | undefined {
  const { runs } = run.operation;
  let index = runs.indexOf(run) + step;
  while (runs[index]?.isPeek) index += step;
  return runs[index];
}

function stateOf({ data, error }: { data?: string; error?: string }): RunState {
  if (error !== undefined) return hasData(data) ? 'partial-data' : 'error';
  return hasData(data) ? 'data' : 'empty';
}

function noteCacheOutcome(run: Run, outcome: string | undefined): void {
  // urql also marks mutations, subscriptions and `network-only` as misses, though no cache was read for them.
  const readsCache = run.operation.kind === 'query' && policyUsedBy(run) !== 'network-only';
  if (readsCache && (outcome === 'hit' || outcome === 'partial' || outcome === 'miss'))
    run.cache = outcome as CacheOutcome;
}

export function finish(run: Run, at: EpochMs): void {
  run.end ??= at;
  if (run.state === 'fetching') run.state = 'aborted';
}

function fail(run: Run, event: LensEvent): void {
  if (run.state !== 'fetching' || run.operation.kind === 'subscription' || openRequest(run)) return;
  run.state = 'error';
  run.end = event.at;
  mark(run, 'error', event);
}

export function foldDebug(run: Run, event: EventOf<'debug'>): void {
  run.policyUsed ??= event.policyUsed;
  if (event.name === 'fetchRequest') {
    const request: Request = { start: event.at, run, detail: event.detail, isSent: false };
    const earlier = openRequest(run);
    if (earlier) earlier.end = event.at;
    if (run.cache === 'none') noteCacheOutcome(run, event.outcome === 'miss' ? 'miss' : undefined);
    run.requests.push(request);
    run.operation.requests.push(request);
  } else if (event.name === 'fetchSuccess' || event.name === 'fetchError') {
    const request = run.requests.at(-1);
    if (request) {
      request.answer = event;
      request.isSent = true;
      if (!event.hasNext) request.end = event.at;
    }
    if (run.isUnwatched) {
      run.state = stateOf(event);
      run.end = event.at;
      mark(run, event.error ? 'error' : 'result', event);
    }
  } else if (event.name === 'cacheHit' || event.name === 'cacheMiss') {
    run.hasCacheEvent = true;
    // Graphcache says `cacheHit` for partial results and `cache-only` misses too. The result corrects that.
    noteCacheOutcome(run, event.name === 'cacheHit' ? 'hit' : 'miss');
    if (run.isUnwatched && event.name === 'cacheHit') {
      run.state = 'data';
      run.end = event.at;
      mark(run, 'hit', event);
    }
  } else if (event.name === 'graphcacheThrew') fail(run, event);
  else if (event.name === 'retryAttempt') mark(run, 'retry', event);
  else if (event.name === 'dedup') mark(run, 'join', event);
  else if (event.name === 'fallbackCatch') {
    run.isUnhandled = true;
    mark(run, 'error', event);
  } else if (!KNOWN_DEBUG_EVENTS.test(event.name)) mark(run, 'custom', event);
}

function markTypeOf(run: Run, event: EventOf<'result'>): MarkType {
  if (event.error !== undefined) return 'error';
  if (run.requests.length || run.results.length > 1 || run.cache === 'none') return 'result';
  return run.cache;
}

/**
 * When a socket gives up on a subscription, urql delivers the error beside the old data, and then says nothing more.
 * So that is taken as the end, unless another result follows.
 */
function hasFailed(run: Run, { data, error }: EventOf<'result'>): boolean {
  const hasNewData = hasData(data) && data !== run.results.at(-2)?.event.data;
  return error !== undefined && !hasNewData && !openRequest(run);
}

/** Core 2 never sets `hasNext` on a subscription's results, so only a teardown that follows at once confirms it. */
function endingOf(run: Run, { tick, byExchange }: EventOf<'teardown'>): Run['ending'] {
  const last = run.results.at(-1)?.event;
  if (byExchange || (last?.tick === tick && !last.hasNext)) return 'completed';
  return run.info.client.mode === 'legacy' ? undefined : 'unsubscribed';
}

export function foldResult(run: Run, event: EventOf<'result'>): Result {
  const { operation } = run;
  const before = operation.lastResult;
  const previous = hasData(before?.event.data) ? { data: before.event.data, run: before.run.id } : before?.previous;
  const answer = run.override ? undefined : run.requests.at(-1)?.answer;
  const response = answer?.name === 'fetchSuccess' ? answer : undefined;
  const result: Result = { event, run, previous, response, isSimulated: !!run.override };
  run.policyUsed ??= event.policyUsed;
  if (!run.requests.length && !run.results.length && !run.override) noteCacheOutcome(run, event.outcome);
  run.results.push(result);
  operation.lastResult = result;
  run.state = stateOf(event);
  // A deferred query answered from the cache goes on in another run.
  const isLast = !event.hasNext || (operation.kind === 'query' && !!event.sync && !openRequest(run));
  if (operation.kind === 'subscription') {
    run.ending = hasFailed(run, event) ? 'failed' : undefined;
    run.end = run.ending && event.at;
  } else if (isLast) run.end = event.at;
  // The cache answered, so it is no refetch after all.
  if (operation.marks.refetch?.at(-1)?.run === run && !isRefetch(run)) operation.marks.refetch.pop();
  mark(run, markTypeOf(run, event), event);
  return result;
}

/** An exception out of the exchanges leaves an operation that has sent nothing with no way to a result. */
export function foldThrown(run: Run, event: EventOf<'thrown'>): void {
  if (event.during === 'dispatch') fail(run, event);
}

/** While a page hydrates, SvelteKit's `fetch` answers from the HTML, so no request goes out. */
export function foldReplay(request: Request): void {
  withdraw(request);
  request.run.isReplayed = true;
}

function withdraw(request: Request): void {
  request.run.requests.pop();
  const { requests } = request.run.operation;
  const index = requests.lastIndexOf(request);
  if (index >= 0) requests.splice(index, 1);
}

const isAnnouncement = (event: LensEvent): boolean => event.type === 'debug' && event.name === 'fetchRequest';

export function foldTeardown(run: Run, event: EventOf<'teardown'>): void {
  const request = openRequest(run);
  const isLegacy = run.info.client.mode === 'legacy';
  if (request) {
    // `@urql/devtools` cannot see `fetch` being called, so a request that outlived its tick is taken as sent.
    const isTakenAsSent = isLegacy && run.events.findLast(isAnnouncement)?.tick !== event.tick;
    if (!request.isSent && !isTakenAsSent) withdraw(request);
    request.end = event.at;
    request.isAborted = run.operation.kind !== 'subscription';
  }
  run.tornDown = true;
  const isUnanswered = run.state === 'fetching';
  const isAtOnce = event.tick === run.startTick;
  if (isUnanswered && isAtOnce && !run.isPeek && !run.requests.length && !event.byExchange) {
    run.isPeek = true;
    // It gives its number back, or a mount in StrictMode would make the first request "run 4".
    if (run.number === run.operation.runCount) run.operation.runCount--;
    run.number = 0;
  }
  // The run that follows a peek shows the same miss.
  if (run.isPeek && run.operation.marks.miss?.at(-1)?.run === run) run.operation.marks.miss.pop();
  finish(run, event.at);
  if (run.operation.kind === 'subscription') run.ending ??= endingOf(run, event);
  if (!run.isPeek) mark(run, isUnanswered && run.operation.kind === 'query' ? 'abort' : 'teardown', event);
}

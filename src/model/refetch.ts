import { isSameSite } from './callers';
import type { Run } from './types';

/** A query that ran again while the app was using it, and went past the cache or is on its way there. */
export function isRefetch({
  operation,
  cause,
  isRepeat,
  isPolled,
  requests,
  isPeek,
  info,
  cache,
  isFirstFetch,
}: Run): boolean {
  if (operation.kind !== 'query' || isPeek || isFirstFetch) return false;
  // Under `cache-and-network` the cache answers the app, and the run that follows is the refetch.
  if (!requests.length && (cache === 'hit' || cache === 'partial')) return false;
  if (cause.type === 'optimistic' || cause.type === 'cache-update') return requests.length > 0;
  // A component that suspends or remounts asks again too, but is content with the cache.
  const onlyReads = cause.type === 'app' && !info.policy.includes('network');
  if (cause.type === 'unknown' || onlyReads) return isRepeat && requests.length > 0;
  return (
    isRepeat || !!isPolled || cause.type === 'invalidation' || cause.type === 'revalidate' || cause.type === 'focus'
  );
}

/** `await client.query(…)` lets go as its result arrives, so a poll written that way never holds its query. */
export function repeatsAwaitedCall(run: Run): boolean {
  const earlier = run.operation.runs.at(-2);
  const asksServer = ({ cause, info }: Run): boolean => cause.type === 'app' && info.policy === 'network-only';
  if (!earlier || !run.stack || !asksServer(run) || !asksServer(earlier)) return false;
  const wasAwaited = earlier.tornDown && earlier.events.at(-1)?.tick === earlier.results.at(-1)?.event.tick;
  return wasAwaited && isSameSite(run.stack, earlier.stack);
}

/** A new page of a list that Graphcache merges is answered in part from the pages before it, and then fetched. */
export const completesPartialResult = ({ cause, operation }: Run, source: Run | undefined): boolean =>
  cause.type === 'revalidate' && source?.cache === 'partial' && !operation.requests.length;

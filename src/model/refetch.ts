import type { Run } from './types';

/** A query that ran again while the app was using it. A Graphcache re-read counts only if it went to the network. */
export function isRefetch({ operation, cause, isRepeat, requests, isPeek, info }: Run): boolean {
  if (operation.kind !== 'query' || isPeek) return false;
  if (cause.type === 'optimistic' || cause.type === 'cache-update') return requests.length > 0;
  // A component that suspends or remounts asks again too, but is content with the cache.
  const onlyReads = cause.type === 'app' && !info.policy.includes('network');
  if (cause.type === 'unknown' || onlyReads) return isRepeat && requests.length > 0;
  return isRepeat || cause.type === 'invalidation' || cause.type === 'revalidate' || cause.type === 'focus';
}

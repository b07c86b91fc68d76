import type { Run } from './types';

export interface Totals {
  runs: number;
  peeks: number;
  requests: number;
  /** Runs that read the cache, less those that only peeked and found nothing. */
  cacheReads: number;
  cacheHits: number;
  errors: number;
}

export const hasError = (run: Run): boolean => run.state === 'error' || run.state === 'partial-data';

export function totalsOf(runs: readonly Run[]): Totals {
  const totals: Totals = { runs: 0, peeks: 0, requests: 0, cacheReads: 0, cacheHits: 0, errors: 0 };
  for (const run of runs) {
    totals[run.isPeek ? 'peeks' : 'runs']++;
    totals.requests += run.requests.length;
    if (run.cache !== 'none' && !run.isPeek) totals.cacheReads++;
    if (run.cache === 'hit') totals.cacheHits++;
    if (hasError(run)) totals.errors++;
  }
  return totals;
}

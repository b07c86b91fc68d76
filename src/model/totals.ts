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

export const noTotals = (): Totals => ({ runs: 0, peeks: 0, requests: 0, cacheReads: 0, cacheHits: 0, errors: 0 });

export const totalsOfRun = (run: Run): Totals => ({
  runs: run.isPeek ? 0 : 1,
  peeks: run.isPeek ? 1 : 0,
  requests: run.requests.length,
  cacheReads: run.cache !== 'none' && !run.isPeek ? 1 : 0,
  cacheHits: run.cache === 'hit' ? 1 : 0,
  errors: hasError(run) ? 1 : 0,
});

export function addTotals(sum: Totals, part: Totals, sign: 1 | -1 = 1): void {
  sum.runs += sign * part.runs;
  sum.peeks += sign * part.peeks;
  sum.requests += sign * part.requests;
  sum.cacheReads += sign * part.cacheReads;
  sum.cacheHits += sign * part.cacheHits;
  sum.errors += sign * part.errors;
}

export function totalsOf(runs: readonly Run[]): Totals {
  const totals = noTotals();
  for (const run of runs) addTotals(totals, totalsOfRun(run));
  return totals;
}

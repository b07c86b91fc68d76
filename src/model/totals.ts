import type { GapReason } from '../protocol/events';
import type { Run } from './types';
import { plural } from './wording/words';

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

/** The totals in words, one phrase for each. `firstRun` tells whether requests are reported at all. */
export function describeTotals(totals: Totals, firstRun: Run | undefined): string[] {
  const { runs, peeks, requests, cacheReads, cacheHits, errors } = totals;
  const isUnreported = !requests && firstRun?.info.client.debug === false;
  return [
    plural(runs, 'run') + (peeks ? ` and ${plural(peeks, 'peek')}` : ''),
    isUnreported ? 'requests not reported' : plural(requests, 'request'),
    ...(cacheReads ? [`${Math.round((100 * cacheHits) / cacheReads)}% from cache`] : []),
    plural(errors, 'error'),
  ];
}

const LOSSES: Record<GapReason, string> = {
  evicted: "dropped from the page's log",
  paused: 'missed while paused',
  invalid: 'unreadable',
  retention: "dropped at the panel's limit",
};

/** One phrase for each way in which events were lost. */
export const describeLosses = (lost: Record<GapReason, number>): string[] =>
  (Object.keys(LOSSES) as GapReason[]).flatMap((reason) =>
    lost[reason] ? `${plural(lost[reason], 'event')} ${LOSSES[reason]}` : [],
  );

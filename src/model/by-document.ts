import { wasCut } from '../protocol/decode-value';
import type { OperationKind } from '../protocol/events';
import type { DocumentInfo } from './documents';
import { isRefetch } from './refetch';
import { firstNotBefore, SortedList } from './sorted-list';
import { addTotals, hasError, noTotals, type Totals, totalsOfRun } from './totals';
import type { Run } from './types';
import { hasData } from './values';

/** What all the runs of one document came to, on every client and with any variables. */
export interface DocumentRow extends Totals {
  document: DocumentInfo;
  label: string;
  kind: OperationKind;
  /** From 0 to 1. Absent if no run read the cache. */
  cacheShare: number | undefined;
  /** The length of the JSON data that came from the server. Headers and compression do not count. */
  bytes: number;
  /** These three are over the queries and mutations that waited for an answer, and absent if none did. */
  medianMs: number | undefined;
  slowestMs: number | undefined;
  totalMs: number | undefined;
  /** Refetches that brought the data which the app already had. */
  unchangedRefetches: number;
}

/** Requests show it where they are reported. A result that came later shows it for a socket or a production build. */
const wentToServer = ({ requests, results, override, sharedWith, cache }: Run): boolean =>
  !override &&
  (requests.length > 0 || (sharedWith === undefined && cache !== 'hit' && !!results[0] && !results[0].event.sync));

/** Whether a refetch went to the server, and ended with exactly the data that the app had before it. */
export function changedNothing(run: Run): boolean {
  const before = run.results[0]?.previous;
  const data = run.results.at(-1)?.event.data;
  if (!before || run.end === undefined || hasError(run) || !hasData(data) || data !== before.data) return false;
  if (!isRefetch(run) || !wentToServer(run) || run.results.at(-1)?.event.stale || wasCut(data)) return false;
  // The same data is still news to an app that was showing an error.
  const { runs } = run.operation;
  let index = firstNotBefore(runs, ({ id }) => id < run.id) - 1;
  while (runs[index]?.results.length === 0) index--;
  return !runs[index] || !hasError(runs[index] as Run);
}

/** What one run adds to its row. It is kept so that it can be taken out again when the run changes. */
interface Share {
  totals: Totals;
  bytes: number;
  resultCount: number;
  ms: number | undefined;
  isUnchanged: boolean;
}

function bytesOf(run: Run, before: Share | undefined): number {
  const { operation, results, requests } = run;
  if (operation.kind === 'subscription') {
    let bytes = before?.bytes ?? 0;
    for (const { event, isSimulated } of results.slice(before?.resultCount)) {
      if (!isSimulated && hasData(event.data)) bytes += event.data.length;
    }
    return bytes;
  }
  if (!wentToServer(run)) return 0;
  // Each part of a deferred result holds the parts before it, so only the last counts.
  const answers = requests.length ? requests.map(({ answer }) => answer?.data) : [results.at(-1)?.event.data];
  return answers.reduce((sum, data) => sum + (hasData(data) ? data.length : 0), 0);
}

function shareOf(run: Run, before: Share | undefined): Share {
  const isTimed = run.operation.kind !== 'subscription' && run.state !== 'aborted' && wentToServer(run);
  return {
    totals: totalsOfRun(run),
    bytes: bytesOf(run, before),
    resultCount: run.results.length,
    ms: isTimed && run.end !== undefined ? run.end - run.start : undefined,
    isUnchanged: changedNothing(run),
  };
}

interface Tally {
  kind: OperationKind;
  totals: Totals;
  bytes: number;
  totalMs: number;
  times: SortedList<number>;
  unchangedRefetches: number;
}

function rowOf(document: DocumentInfo, { totals, times, totalMs, ...tally }: Tally): DocumentRow {
  const { items } = times;
  const middle = (items.length - 1) / 2;
  return {
    document,
    label: document.label,
    ...tally,
    ...totals,
    cacheShare: totals.cacheReads ? totals.cacheHits / totals.cacheReads : undefined,
    medianMs: items.length ? ((items[Math.floor(middle)] ?? 0) + (items[Math.ceil(middle)] ?? 0)) / 2 : undefined,
    slowestMs: items.at(-1),
    totalMs: items.length ? totalMs : undefined,
  };
}

/** The table by document, kept up to date one run at a time. */
export class DocumentTable {
  private readonly tallies = new Map<DocumentInfo, Tally>();
  private readonly shares = new Map<Run, Share>();

  /** Call for a new run, and again whenever it changes. */
  update(run: Run, isCounted: boolean = true): void {
    const before = this.shares.get(run);
    if (before) this.count(run, before, -1);
    if (!isCounted) return void this.shares.delete(run);
    const share = shareOf(run, before);
    this.shares.set(run, share);
    this.count(run, share, 1);
  }

  /** Most requests first, and then most runs. */
  rows(): DocumentRow[] {
    return [...this.tallies]
      .filter(([, { totals }]) => totals.runs + totals.peeks > 0)
      .map(([document, tally]) => rowOf(document, tally))
      .sort((a, b) => b.requests - a.requests || b.runs - a.runs);
  }

  private count({ operation: { document, kind } }: Run, share: Share, sign: 1 | -1): void {
    let tally = this.tallies.get(document);
    if (!tally) {
      const times = new SortedList<number>((a, b) => a - b);
      tally = { kind, totals: noTotals(), bytes: 0, totalMs: 0, times, unchangedRefetches: 0 };
      this.tallies.set(document, tally);
    }
    addTotals(tally.totals, share.totals, sign);
    tally.bytes += sign * share.bytes;
    if (share.isUnchanged) tally.unchangedRefetches += sign;
    if (share.ms === undefined) return;
    tally.totalMs += sign * share.ms;
    if (sign > 0) tally.times.add(share.ms);
    else tally.times.remove(share.ms);
  }
}

export function tableByDocument(runs: Iterable<Run>): DocumentRow[] {
  const table = new DocumentTable();
  for (const run of runs) table.update(run);
  return table.rows();
}

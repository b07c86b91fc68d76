import type { EpochMs } from '../../protocol/events';
import type { RunLookup } from '../rule';
import type { Run } from '../types';

interface Entry {
  id: number;
  start: EpochMs;
}

/** A busy server runs one query very often, and a note must stay quick. */
const MAX_SEARCHED = 200;
const MIN_PRUNED = 1000;

/** A server's copy of a document may select other fields than the browser's, so they are matched by name. */
const queryOf = ({ operation: { document } }: Run): string => document.name ?? document.text;

function firstAfter(entries: Entry[], time: EpochMs): number {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((entries[middle] as Entry).start > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The runs of each query in order of time, though the logs of a server and a page arrive in any order. */
export class RunsByQuery {
  private readonly entries = new Map<string, Entry[]>();
  private count = 0;
  private pruneAt = MIN_PRUNED;

  constructor(private readonly runById: RunLookup) {}

  add(run: Run): void {
    const entries = this.entries.get(queryOf(run)) ?? [];
    this.entries.set(queryOf(run), entries);
    entries.splice(firstAfter(entries, run.start), 0, { id: run.id, start: run.start });
    if (++this.count > this.pruneAt) this.prune();
  }

  /** The runs of this run's query that started no later than it did, newest first. */
  before(run: Run): Run[] {
    const entries = this.entries.get(queryOf(run)) ?? [];
    const end = firstAfter(entries, run.start);
    return this.retained(entries.slice(Math.max(0, end - MAX_SEARCHED), end)).reverse();
  }

  /** The runs of this run's query that started later than it did, oldest first. */
  after(run: Run, limit: number): Run[] {
    const entries = this.entries.get(queryOf(run)) ?? [];
    const start = firstAfter(entries, run.start);
    return this.retained(entries.slice(start, start + limit));
  }

  private retained(entries: Entry[]): Run[] {
    return entries.flatMap(({ id }) => this.runById(id) ?? []);
  }

  private prune(): void {
    this.count = 0;
    for (const [query, entries] of this.entries) {
      const kept = entries.filter(({ id }) => this.runById(id));
      if (kept.length) this.entries.set(query, kept);
      else this.entries.delete(query);
      this.count += kept.length;
    }
    this.pruneAt = this.count * 2 + MIN_PRUNED;
  }
}

import { RunFeed } from '../../model/run-feed';
import type { Session } from '../../model/session';
import type { Run } from '../../model/types';
import { type Filter, FilterRun, type Verdict } from './filter';

/** One way to lay runs out. It hears of each run when it is new and whenever it changes, and of no other. */
export interface Arrangement {
  update(run: Run, verdict: Verdict): void;
  /** Work that is best left until all the runs of a pass are in. */
  settle?(): Iterable<undefined>;
}

/** Passes a session's runs through a filter into an arrangement, a few milliseconds at a time. */
export class Sieve<Arranged extends Arrangement> {
  /** Counts the finished passes. Until the first, the arrangement lacks runs. */
  passes = 0;

  private readonly feed: RunFeed;
  private readonly filterRun: FilterRun;
  private pass: Iterator<undefined> | undefined;
  private eventsRead = -1;

  constructor(
    readonly session: Session,
    filter: Filter,
    readonly arranged: Arranged,
  ) {
    this.feed = new RunFeed(session);
    this.filterRun = new FilterRun(filter);
  }

  /** Returns whether it has caught up with the session. */
  work(budgetMs: number): boolean {
    const deadline = performance.now() + budgetMs;
    while (this.pass || this.eventsRead !== this.session.eventCount) {
      this.pass ??= this.steps();
      if (this.pass.next().done) {
        this.pass = undefined;
        this.passes++;
      } else if (performance.now() > deadline) return false;
    }
    return true;
  }

  private *steps(): Generator<undefined, void> {
    this.eventsRead = this.session.eventCount;
    for (const run of this.feed.read()) {
      this.arranged.update(run, yield* this.filterRun.judge(run));
      yield;
    }
    yield* this.arranged.settle?.() ?? [];
  }
}

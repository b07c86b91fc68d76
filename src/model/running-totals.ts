import { RunFeed } from './run-feed';
import type { Session } from './session';
import { addTotals, noTotals, type Totals, totalsOfRun } from './totals';
import type { Run } from './types';

/** The totals of a growing session, at the cost of the runs that changed. Make a new one after the session trims. */
export class RunningTotals {
  private readonly feed: RunFeed;
  private readonly sum = noTotals();
  private readonly parts = new Map<Run, Totals>();

  constructor(session: Session) {
    this.feed = new RunFeed(session);
  }

  read(): Totals {
    for (const run of this.feed.read()) {
      const [before, part] = [this.parts.get(run), totalsOfRun(run)];
      if (before) addTotals(this.sum, before, -1);
      addTotals(this.sum, part);
      this.parts.set(run, part);
    }
    return this.sum;
  }
}

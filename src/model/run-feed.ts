import type { Session } from './session';
import type { Operation, Run } from './types';

const mayStillEnd = ({ end, requests }: Run): boolean =>
  end === undefined || (requests.length > 0 && requests.at(-1)?.end === undefined);

/**
 * Tells one reader which runs are new or have changed since it last asked, so that a view pays for what changed.
 * It does not report what a session trims: make a new one whenever `session.trimmed` moves.
 */
export class RunFeed {
  private runsRead = 0;
  private eventsRead: number;
  /** A result or a teardown is an event of one run, but can end the operation's other runs too. */
  private readonly unfinished = new Map<Operation, Set<Run>>();

  constructor(private readonly session: Session) {
    this.eventsRead = session.events.length;
  }

  /** New runs come last, in the order in which they arrived. */
  read(): Run[] {
    const { session, unfinished } = this;
    const fresh = session.runs.slice(this.runsRead);
    const firstFreshId = fresh[0]?.id ?? Number.POSITIVE_INFINITY;
    const changed = new Set<Run>();
    const operations = new Set<Operation>();
    for (const event of session.events.slice(this.eventsRead)) {
      if (event.type === 'closed') for (const operation of unfinished.keys()) operations.add(operation);
      const run = 'run' in event && event.run ? session.runOf(event.run) : undefined;
      if (!run) continue;
      operations.add(run.operation);
      if (run.id < firstFreshId) changed.add(run);
    }
    for (const operation of operations) {
      for (const run of unfinished.get(operation) ?? []) changed.add(run);
      unfinished.delete(operation);
    }
    this.runsRead = session.runs.length;
    this.eventsRead = session.events.length;

    const runs = [...changed, ...fresh];
    for (const run of runs) {
      if (mayStillEnd(run)) unfinished.set(run.operation, (unfinished.get(run.operation) ?? new Set<Run>()).add(run));
    }
    return runs;
  }
}

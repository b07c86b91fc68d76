import type { EpochMs, EventOf } from '../protocol/events';
import { finish, foldTeardown, openRequest } from './run-fold';
import type { Operation, Result, Run } from './types';

/**
 * Decides when runs end. urql delivers results and teardowns to an operation, not to a run, so one event can end
 * several runs of that operation.
 */
export class UnfinishedRuns {
  private readonly runs = new WeakMap<Operation, Set<Run>>();

  /** `onEnd` is called once for each run. `isLast` says that its operation has no other under way. */
  constructor(private readonly onEnd: (run: Run, isLast: boolean) => void) {}

  of(operation: Operation): Iterable<Run> {
    return this.runs.get(operation) ?? [];
  }

  add(run: Run): void {
    this.runs.set(run.operation, (this.runs.get(run.operation) ?? new Set<Run>()).add(run));
  }

  forget(run: Run): void {
    this.runs.get(run.operation)?.delete(run);
  }

  /** Call when a run has an end. It stays here while a request of its own is still in flight. */
  settle(run: Run): void {
    const unfinished = this.runs.get(run.operation);
    if (openRequest(run) && !run.override && run.operation.kind !== 'mutation') return;
    if (unfinished?.delete(run)) this.onEnd(run, !unfinished.size);
  }

  /** Ends the operation's other runs that were waiting for this result. */
  shareResult(result: Result): void {
    const { run, event } = result;
    const { operation } = run;
    // Core 2.0 cannot tell equal mutations apart, and gives the first result to every caller.
    const answersAll = operation.kind === 'mutation' && run.context?.includes('"_instance"') === false;
    if (operation.kind === 'mutation' && !answersAll) return;
    for (const other of this.of(operation)) {
      if (other === run || (other.requests.length && !answersAll)) continue;
      // An earlier run was overtaken. A later one was held back, by `dedupExchange` say, to share this answer.
      if (other.id > run.id || answersAll) {
        other.sharedWith = run.id;
        other.state = run.state;
        other.withheld = undefined;
        other.results.push({ ...result, run: other });
        if (event.hasNext) continue;
      }
      finish(other, event.at);
      this.settle(other);
    }
  }

  tearDown(run: Run, event: EventOf<'teardown'>): void {
    for (const other of this.of(run.operation)) {
      if (other === run) continue;
      foldTeardown(other, event);
      this.settle(other);
    }
    foldTeardown(run, event);
  }

  abort(operation: Operation, at: EpochMs): void {
    for (const run of this.of(operation)) {
      const request = openRequest(run);
      if (request) request.end = at;
      finish(run, at);
      this.settle(run);
    }
  }
}

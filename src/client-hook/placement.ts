import type { DebugEvent, Operation, OperationResult } from '@urql/core';
import type { RunTracker } from './run-tracker';
import { cacheOutcomeOf } from './snapshots';

/** Works out, from what passes it and what does not, whether our exchange stands first. */
export class Placement {
  /** While true, the results that pass our exchange are the ones that the app gets. */
  isFirst = true;

  private hasSeenFetchable = false;
  private hasReported = false;

  constructor(private readonly tracker: RunTracker) {}

  reachedBy(operation: Operation): void {
    const live = operation.kind === 'teardown' ? undefined : this.tracker.operations.get(operation);
    if (!live) return;
    live.reached = live.run;
    if (operation.kind !== 'subscription') this.hasSeenFetchable = true;
    if (operation === live.operation) return;
    this.isFirst = false;
    if (cacheOutcomeOf(operation) && operation.context.meta !== live.operation.context.meta) this.report('cache');
  }

  dispatchEnded(operation: Operation): void {
    if (operation.kind !== 'teardown' && this.wasBypassedBy(operation)) this.isFirst = false;
  }

  appGot({ operation }: OperationResult): void {
    if (cacheOutcomeOf(operation) === 'hit' && this.wasBypassedBy(operation)) this.report('cache');
  }

  busReported({ type, operation }: DebugEvent): void {
    if (type === 'fetchRequest' && !this.hasSeenFetchable && this.wasBypassedBy(operation)) this.report('fetch');
    else if ((type === 'cacheHit' || type === 'cacheMiss') && this.wasBypassedBy(operation)) this.report('cache');
  }

  private wasBypassedBy(operation: Operation): boolean {
    const dispatch = this.tracker.dispatchOf(operation);
    return !!dispatch && dispatch.live.reached !== dispatch.run;
  }

  private report(after: 'cache' | 'fetch'): void {
    const { writer } = this.tracker;
    if (!this.hasReported) writer.write({ type: 'misplaced', client: writer.client, after });
    this.hasReported = true;
    this.isFirst = false;
  }
}

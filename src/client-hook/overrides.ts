import { CombinedError, type ExchangeIO, type Operation, type OperationResult } from '@urql/core';
import { filter, makeSubject, merge } from 'wonka';
import type { Actions } from '../protocol/messages';
import type { LiveOperation } from './live-operations';
import type { RunTracker } from './run-tracker';

type Override = Actions['override']['input'];

export interface Overrides {
  readonly active: ReadonlyMap<number, Override>;
  /** Keeps overridden queries from the rest of the chain, and their real results from the app. */
  around(forward: ExchangeIO): ExchangeIO;
  set(override: Override, rerun: (live: LiveOperation) => void): void;
}

const MESSAGE = 'Simulated by urql Lens';

function simulate(operation: Operation, { override, data }: Override): OperationResult {
  const failure = override === 'network-error' ? { networkError: new Error(MESSAGE) } : { graphQLErrors: [MESSAGE] };
  const outcome = override === 'data' ? { data } : { data: undefined, error: new CombinedError(failure) };
  return { operation, ...outcome, stale: false, hasNext: false };
}

export function createOverrides(tracker: RunTracker): Overrides {
  const active = new Map<number, Override>();
  const released = makeSubject<Operation>();
  const simulated = makeSubject<OperationResult>();

  /** Returns whether the override took the operation. */
  const answer = (operation: Operation): boolean => {
    const override = operation.kind === 'query' ? active.get(operation.key) : undefined;
    const live = override && tracker.operations.get(operation);
    if (!override || !live) return false;
    tracker.writer.write({ type: 'override', run: live.run, override: override.override });
    if (override.override !== 'hang') simulated.next(simulate(operation, override));
    return true;
  };

  return {
    active,
    around: (forward) => (operations$) => {
      const passed$ = filter((operation: Operation) => !answer(operation))(operations$);
      const results$ = forward(merge([passed$, released.source]));
      return merge([
        filter((result: OperationResult) => !active.has(result.operation.key))(results$),
        simulated.source,
      ]);
    },
    set(override, rerun) {
      if (override.override) active.set(override.key, override);
      else if (!active.delete(override.key)) return;
      const live = tracker.operations.withKey(override.key);
      if (!live) return;
      // The client will not dispatch a query again while it is waiting for its result.
      if (live.isSettled) rerun(live);
      else if (!answer(live.operation)) {
        tracker.writer.write({ type: 'override', run: live.run });
        released.next(live.operation);
      }
    },
  };
}

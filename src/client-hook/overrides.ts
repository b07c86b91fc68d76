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

export function createOverrides(tracker: RunTracker): Overrides {
  const active = new Map<number, Override>();
  const released = makeSubject<Operation>();
  const simulated = makeSubject<OperationResult>();

  /** Returns whether an override took the operation. */
  const answer = (operation: Operation): boolean => {
    const entry = active.get(operation.key);
    const live = entry && operation.kind === 'query' && tracker.operations.get(operation);
    if (!live) return false;
    const { override, data } = entry;
    const respond = (): void => {
      if (active.get(operation.key) !== entry || live.isSettled) return;
      live.answered = undefined;
      const failure =
        override === 'network-error' ? { networkError: new Error(MESSAGE) } : { graphQLErrors: [MESSAGE] };
      const error = override === 'data' ? undefined : new CombinedError(failure);
      simulated.next({ operation, data, error, stale: false, hasNext: false });
    };
    tracker.writer.write({ type: 'override', run: live.run, override });
    if (override === 'data' && operation.context.requestPolicy !== 'network-only') respond();
    else {
      // Left alone, the client would mark its last result as stale, and that object is the document cache's own.
      // React's `useQuery` takes `fetching` from a result too, so a hang shows as loading there.
      const waiting = { operation, stale: true, hasNext: false, fetching: override === 'hang' };
      if (live.result) simulated.next({ ...live.result, ...waiting });
      // In a task of its own, or an app that retries until it succeeds would lock the page.
      if (override !== 'hang') setTimeout(respond);
    }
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

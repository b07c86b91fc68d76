import { type Client, createRequest, gql, type Operation, type OperationResult } from '@urql/core';
import { type Subscription, subscribe, takeWhile } from 'wonka';
import { type ActionCommand, type Actions, type Policy, REFUSED } from '../protocol/messages';
import { introspect } from './introspect';
import type { LiveOperation } from './live-operations';
import type { Observer } from './observe-client';
import type { Overrides } from './overrides';

/** What the panel can do to one client. */
export interface Controls {
  overrides?: Overrides;
  /** Runs at once. The promise is for the answer, and is rejected if the action cannot be taken. */
  act(command: ActionCommand): Promise<string | undefined>;
  /** Ends everything that the panel started. */
  release(): void;
}

export function createControls(client: Client, { tracker, placement }: Observer, overrides?: Overrides): Controls {
  const executions = new Map<string, Subscription>();

  const asPanel = <Value>(request: string, work: () => Value): Value => {
    tracker.request = request;
    try {
      return work();
    } finally {
      tracker.request = undefined;
    }
  };

  const rerun = ({ operation }: LiveOperation, requestPolicy: Policy): void =>
    asPanel('rerun', () =>
      client.reexecuteOperation({ ...operation, context: { ...operation.context, requestPolicy } }),
    );

  /** Setting or undoing an override is no reason to go to the network. */
  const reread = (live: LiveOperation): void =>
    rerun(live, live.operation.context.requestPolicy === 'cache-only' ? 'cache-only' : 'cache-first');

  /** `gql` keys a document as the app's own tag or code generator does, so that both share one cache entry. */
  const prepare = ({ kind, document, variables, policy }: Actions['execute']['input']): Operation =>
    client.createRequestOperation(kind, createRequest(gql(document), variables), { requestPolicy: policy });

  /** A query is let go at its last result, as if it had been awaited. */
  const execute = (request: string, operation: Operation, onLast?: (result: OperationResult) => void): Subscription => {
    const source = asPanel(request, () => client.executeRequestOperation(operation));
    const isLive = (result: OperationResult): boolean =>
      operation.kind === 'subscription' || result.stale || result.hasNext || !!onLast?.(result);
    const execution = subscribe(() => {})(takeWhile(isLive)(source));
    executions.set(request, execution);
    return execution;
  };

  return {
    overrides,
    async act({ action, input, request }) {
      const live = tracker.operations.withKey((input as { key: number }).key);
      if (action === 'introspect') {
        return introspect(input.document, (document, adapt, onLast) => {
          const operation = prepare({ ...input, document });
          adapt(operation);
          return execute(request, operation, onLast).unsubscribe;
        });
      }
      if (action === 'execute') execute(request, prepare(input));
      else if (action === 'cancel') executions.get(input.execution)?.unsubscribe();
      else if (action === 'refetch' && live?.isSettled) rerun(live, 'network-only');
      else if (action === 'override' && overrides && (placement?.isFirst || !input.override))
        overrides.set(input, reread);
      else throw new Error(REFUSED);
    },
    release() {
      for (const execution of executions.values()) execution.unsubscribe();
      executions.clear();
      for (const key of overrides?.active.keys() ?? []) overrides?.set({ key }, reread);
    },
  };
}

import type { Client, Operation, OperationContext, OperationResult, RequestPolicy } from '@urql/core';
import { type Source, type Subscription, subscribe, takeWhile } from 'wonka';
import type { ActionCommand, Actions } from '../protocol/messages';
import type { LiveOperation } from './live-operations';
import type { Observer } from './observe-client';
import type { Overrides } from './overrides';

type Handlers = {
  [Name in keyof Actions]: (
    input: Actions[Name]['input'],
    request: string,
  ) => Actions[Name]['output'] extends undefined ? void : Promise<Actions[Name]['output']>;
};

/** What the panel can do to one client. */
export interface Controls {
  overrides?: Overrides;
  /** Runs at once. The promise is for the answer, and is rejected with the reason for a refusal. */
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

  const rerun = ({ operation }: LiveOperation, requestPolicy: RequestPolicy, request: string): void => {
    const again: Operation = { ...operation, context: { ...operation.context, requestPolicy } };
    asPanel(request, () => client.reexecuteOperation(again));
  };

  /** A query is let go at its last result, as if it had been awaited. */
  const follow = (
    request: string,
    source: Source<OperationResult>,
    onResult?: (last: OperationResult) => void,
  ): void => {
    let isDone = false;
    const isLive = (result: OperationResult): boolean => {
      isDone = result.operation.kind !== 'subscription' && !result.stale && !result.hasNext;
      if (isDone) {
        executions.delete(request);
        onResult?.(result);
      }
      return !isDone;
    };
    const subscription = subscribe(() => {})(takeWhile(isLive)(source));
    if (!isDone) executions.set(request, subscription);
  };

  const handlers: Handlers = {
    execute({ kind, document, variables, policy }, request) {
      const method = kind === 'mutation' || kind === 'subscription' ? kind : 'query';
      const context = policy ? { requestPolicy: policy as RequestPolicy } : {};
      follow(
        request,
        asPanel(request, () => client[method](document, variables, { suspense: false, ...context })),
      );
    },

    cancel({ execution }) {
      executions.get(execution)?.unsubscribe();
      executions.delete(execution);
    },

    // It goes through the app's exchanges for their credentials, but they get `data: null`, which no cache stores.
    introspect: ({ document }, request) =>
      new Promise((resolve) => {
        const probe = client.createRequestOperation('teardown', { key: 0 } as Operation);
        const withholdData: typeof fetch = async (url, init) => {
          const response = await (probe.context.fetch || fetch)(url, init);
          const text = await response.clone().text();
          if (!/"__schema"\s*:\s*{/.test(text)) return response;
          resolve(text);
          return Response.json({ data: null });
        };
        const context: Partial<OperationContext> = {
          requestPolicy: 'network-only',
          suspense: false,
          fetch: withholdData,
        };
        follow(
          request,
          asPanel(request, () => client.query(document, {}, context)),
          ({ data, error }) => resolve(JSON.stringify({ data, errors: error && [{ message: error.message }] })),
        );
      }),

    refetch({ key }, request) {
      const live = tracker.operations.withKey(key);
      if (live?.run.kind !== 'query') throw new Error('The app is no longer using this query.');
      if (!live.isSettled) throw new Error('This query is still waiting for a result.');
      rerun(live, 'network-only', request);
    },

    override(override, request) {
      if (!overrides || (override.override && !placement?.isFirst)) {
        throw new Error('Overrides need devtoolsExchange as the first exchange.');
      }
      overrides.set(override, (live) => rerun(live, 'cache-first', request));
    },
  };

  return {
    overrides,
    async act({ action, input, request }) {
      if (!Object.hasOwn(handlers, action)) throw new Error('Update the urql-lens package to do this.');
      return (await handlers[action](input as never, request)) ?? undefined;
    },
    release() {
      for (const execution of executions.keys()) handlers.cancel({ execution }, '');
      for (const key of overrides?.active.keys() ?? []) handlers.override({ key }, 'release');
    },
  };
}

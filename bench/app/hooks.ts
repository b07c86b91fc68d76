import type { Exchange, Operation, OperationResult } from '@urql/core';
import { devtoolsExchange } from 'urql-lens';
import { tap } from 'wonka';

/** The least that any hook with call sites and snapshots must do. */
function floorExchange(): Exchange {
  const texts = new WeakMap<object, string>();
  const stacks: object[] = [];
  const onOperation = ({ kind }: Operation): void => {
    if (kind === 'teardown') return;
    const holder = {};
    Error.captureStackTrace(holder);
    if (stacks.push(holder) > 5000) stacks.length = 0;
  };
  const onResult = ({ data }: OperationResult): void => {
    if (data && !texts.has(data)) texts.set(data, JSON.stringify(data));
  };
  return ({ forward }) =>
    (operations$) =>
      tap(onResult)(forward(tap(onOperation)(operations$)));
}

export const HOOKS = {
  none: async (): Promise<Exchange[]> => [],
  floor: async (): Promise<Exchange[]> => [floorExchange()],
  lens: async (): Promise<Exchange[]> => [devtoolsExchange],
  // It starts to post as soon as it is imported.
  legacy: async (): Promise<Exchange[]> => [(await import('@urql/devtools')).devtoolsExchange],
};

export type HookName = keyof typeof HOOKS;

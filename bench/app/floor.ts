import type { Exchange, Operation, OperationResult } from '@urql/core';
import { tap } from 'wonka';
import { captureStack } from '../../src/client-hook/stacks.ts';

const KEPT_STACKS = 5000;

function stringifyingOnce(): (result: OperationResult) => void {
  const texts = new WeakMap<object, string>();
  return ({ data }) => {
    if (data && !texts.has(data)) texts.set(data, JSON.stringify(data));
  };
}

/** The least that any hook with call sites and snapshots must do. Its stack has the engine's default length. */
export function floorExchange(): Exchange {
  const stacks: object[] = [];
  const onOperation = ({ kind }: Operation): void => {
    if (kind === 'teardown') return;
    const holder = {};
    Error.captureStackTrace(holder);
    if (stacks.push(holder) > KEPT_STACKS) stacks.length = 0;
  };
  return ({ forward }) =>
    (operations$) =>
      tap(stringifyingOnce())(forward(tap(onOperation)(operations$)));
}

/** The floor's stack ends inside urql. This one is taken as the hook takes it, and so reaches the app's own code. */
export function floorWithOurStack(): Exchange {
  const stacks: object[] = [];
  return ({ client, forward }) => {
    const create = client.createRequestOperation;
    client.createRequestOperation = function tapped(...args: Parameters<typeof create>) {
      if (stacks.push(captureStack(tapped)) > KEPT_STACKS) stacks.length = 0;
      return create.apply(client, args);
    } as typeof create;
    return (operations$) => tap(stringifyingOnce())(forward(operations$));
  };
}

import type { Exchange, Operation, OperationResult } from '@urql/core';
import { tap } from 'wonka';
import { captureStack } from '../../src/client-hook/stacks.ts';

const KEPT_STACKS = 5000;

/** A floor times its own work. As the difference between two turns, it would be lost in the noise of urql's. */
export interface Stopwatch {
  ms: number;
}

function stringifyingOnce(stopwatch: Stopwatch): (result: OperationResult) => void {
  const texts = new WeakMap<object, string>();
  return ({ data }) => {
    if (!data || texts.has(data)) return;
    const start = performance.now();
    texts.set(data, JSON.stringify(data));
    stopwatch.ms += performance.now() - start;
  };
}

/** The least that any hook with call sites and snapshots must do. Its stack has the engine's default length. */
export function floorExchange(stopwatch: Stopwatch): Exchange {
  const stacks: object[] = [];
  const onOperation = ({ kind }: Operation): void => {
    if (kind === 'teardown') return;
    const start = performance.now();
    const holder = {};
    Error.captureStackTrace(holder);
    if (stacks.push(holder) > KEPT_STACKS) stacks.length = 0;
    stopwatch.ms += performance.now() - start;
  };
  return ({ forward }) =>
    (operations$) =>
      tap(stringifyingOnce(stopwatch))(forward(tap(onOperation)(operations$)));
}

/** The floor's stack ends inside urql. This one is taken as the hook takes it, and so reaches the app's own code. */
export function floorWithOurStack(stopwatch: Stopwatch): Exchange {
  const stacks: object[] = [];
  return ({ client, forward }) => {
    const create = client.createRequestOperation;
    client.createRequestOperation = function tapped(...args: Parameters<typeof create>) {
      const start = performance.now();
      if (stacks.push(captureStack(tapped)) > KEPT_STACKS) stacks.length = 0;
      stopwatch.ms += performance.now() - start;
      return create.apply(client, args);
    } as typeof create;
    return (operations$) => tap(stringifyingOnce(stopwatch))(forward(operations$));
  };
}

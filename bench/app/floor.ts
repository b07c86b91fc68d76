import type { Exchange, Operation, OperationResult } from '@urql/core';
import { tap } from 'wonka';

/** The least that any hook with call sites and snapshots must do. Without `frames`, its stack has the engine's default length. */
export function floorExchange(frames?: number): Exchange {
  const texts = new WeakMap<object, string>();
  const stacks: object[] = [];
  const onOperation = ({ kind }: Operation): void => {
    if (kind === 'teardown') return;
    const holder = {};
    const limit = Error.stackTraceLimit;
    if (frames) Error.stackTraceLimit = frames;
    Error.captureStackTrace(holder);
    if (frames) Error.stackTraceLimit = limit;
    if (stacks.push(holder) > 5000) stacks.length = 0;
  };
  const onResult = ({ data }: OperationResult): void => {
    if (data && !texts.has(data)) texts.set(data, JSON.stringify(data));
  };
  return ({ forward }) =>
    (operations$) =>
      tap(onResult)(forward(tap(onOperation)(operations$)));
}

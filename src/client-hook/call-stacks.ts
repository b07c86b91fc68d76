import type { Client, Operation } from '@urql/core';
import { captureStack, type StackHolder } from './stacks';

interface StackedCall {
  operation: Operation;
  stack?: StackHolder;
}

export interface CallStacks {
  /** The stack for an operation that is being executed. `callee` is the wrapper that the app called. */
  of(operation: Operation, callee: (...args: never[]) => unknown): StackHolder;
  subscribing(call: StackedCall): void;
  leaving(call: StackedCall): void;
  detach(): void;
}

/** An app may ask for sources and never subscribe to them. */
const MAX_WAITING = 200;

/**
 * Finds the stack that says most about a call. It is taken where the operation is made, because Svelte executes an
 * operation much later, from deep in its stores. Vue and Solid follow a variable by making a new operation, leaving the
 * old one and then subscribing, with the component nowhere on the stack, so the new call inherits the old one's set-up.
 */
export function tapCallStacks(client: Client, log: { tick: number }): CallStacks {
  const create = client.createRequestOperation;
  const made = new WeakMap<Operation, StackHolder>();
  /** The calls of this tick that nobody has subscribed to yet, oldest first. */
  const waiting: Required<StackedCall>[] = [];
  let isAttached = true;

  function tappedCreate(...args: Parameters<typeof create>): Operation {
    const operation = create.apply(client, args);
    if (isAttached) made.set(operation, captureStack(tappedCreate));
    return operation;
  }
  client.createRequestOperation = tappedCreate as typeof create;

  const take = (index: number): StackedCall | undefined => (index < 0 ? undefined : waiting.splice(index, 1)[0]);

  return {
    of(operation, callee) {
      const stack = made.get(operation) ?? captureStack(callee);
      stack.tick = log.tick;
      if (waiting.length >= MAX_WAITING || waiting[0]?.stack.tick !== log.tick) waiting.length = 0;
      waiting.push({ operation, stack });
      return stack;
    },
    subscribing({ stack }) {
      if (waiting[waiting.length - 1]?.stack === stack) waiting.pop();
      else take(waiting.findIndex((call) => call.stack === stack));
    },
    leaving({ operation, stack }) {
      // A call that leaves in the tick that made it only looked in the cache, and nothing takes its place.
      if (!stack || stack.tick === log.tick) return;
      const successor = take(waiting.findIndex((call) => call.operation.query === operation.query));
      if (successor?.stack) successor.stack.setUp = stack.setUp ?? stack;
    },
    detach() {
      isAttached = false;
      waiting.length = 0;
      if (client.createRequestOperation === tappedCreate) client.createRequestOperation = create;
    },
  };
}

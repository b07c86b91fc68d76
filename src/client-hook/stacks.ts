import type { Attachments } from '../page-log/event-log';
import type { LensEvent } from '../protocol/events';
import { weakly } from './weakly';

/** Enough to get from the client, through a framework binding, to the component. */
const STACK_FRAMES = 16;

export interface StackHolder {
  stack?: string;
}

/** Captures the stack above `callee`. Formatting is the costly part, and waits until `stack` is read. */
export function captureStack(callee: (...args: never[]) => unknown): StackHolder {
  const limit = Error.stackTraceLimit;
  const holder: StackHolder = {};
  // `Reflect.set` stays quiet where the page has frozen `Error`.
  Reflect.set(Error, 'stackTraceLimit', STACK_FRAMES);
  Error.captureStackTrace?.(holder, callee);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return holder;
}

export interface StackKeeper {
  keep(event: LensEvent, holder: StackHolder | undefined): void;
  read: NonNullable<Attachments['readStack']>;
}

type Stacks = WeakMap<LensEvent, StackHolder>;

export const formatStack = (holder: StackHolder | undefined): string | undefined => {
  try {
    const stack = holder?.stack;
    return typeof stack === 'string' ? stack : undefined;
  } catch {
    // The app's own `Error.prepareStackTrace` threw.
    return undefined;
  }
};

// Its own function, so that the closure which the log holds can reach nothing but the weak reference.
const readerOf =
  (reference: { deref(): Stacks | undefined }, mask?: (text: string) => string): StackKeeper['read'] =>
  (event) => {
    const stacks = reference.deref();
    const stack = formatStack(stacks?.get(event));
    stacks?.delete(event);
    return stack && mask ? mask(stack) : stack;
  };

/** An unformatted stack holds its frames' receivers, the client among them, so the log must not hold it strongly. */
export function createStackKeeper(mask?: (text: string) => string): StackKeeper {
  const stacks: Stacks = new WeakMap();
  return {
    keep(event, holder) {
      if (holder) stacks.set(event, holder);
    },
    read: readerOf(weakly(stacks), mask),
  };
}

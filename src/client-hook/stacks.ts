import type { Attachments } from '../page-log/event-log';
import type { LensEvent } from '../protocol/events';
import { SET_UP_LINE } from '../protocol/sources';
import { weakly } from './weakly';

/** Enough to get from the client, through a framework binding, to the component. */
const STACK_FRAMES = 16;
/** Vue's watchers put 16 frames of their own before the app's first. Only an app that runs Vue pays for them. */
const VUE_STACK_FRAMES = 26;
/** The functions from which Vue and Solid run a query again when a value that it reads has changed. */
const REACTION = /\b(flushJobs|flushPreFlushCbs|runComputation)\b/;

export interface StackHolder {
  stack?: string;
  /** The first call in the line of calls that this one continues, each with other variables. */
  setUp?: StackHolder;
  /** The log's tick when the call was made. */
  tick?: number;
}

/** Captures the stack above `callee`. Formatting is the costly part, and waits until `stack` is read. */
export function captureStack(callee: (...args: never[]) => unknown): StackHolder {
  const limit = Error.stackTraceLimit;
  const holder: StackHolder = { setUp: undefined, tick: 0 };
  // `Reflect.set` stays quiet where the page has frozen `Error`.
  Reflect.set(
    Error,
    'stackTraceLimit',
    (globalThis as { __VUE__?: boolean }).__VUE__ ? VUE_STACK_FRAMES : STACK_FRAMES,
  );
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
    if (typeof stack !== 'string') return undefined;
    return holder?.setUp && REACTION.test(stack) ? `${stack}${SET_UP_LINE}${holder.setUp.stack}` : stack;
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

import type { Client, Operation, OperationResult, OperationResultSource } from '@urql/core';
import { filter, type Source, subscribe, take, toPromise } from 'wonka';
import { tapCallStacks } from './call-stacks';
import { quietly } from './quietly';
import type { Call, RunTracker } from './run-tracker';
import { captureStack } from './stacks';

// wonka's signals. Its own operators would add pulls of their own, and cannot run code around a subscription.
const END = 0;
const START = 0;
const CLOSE = 1;
type Signal = Parameters<Parameters<Source<OperationResult>>[0]>[0];

export interface CallListener {
  /** The client's constructor has finished by the time that this is called. */
  onCall(): void;
  /** Called once for each subscriber, just before it gets the result. */
  onResult(result: OperationResult): void;
}

/** Core 4 and later return a source with these methods, which would bypass a wrapper that merely copied them. */
function withPromiseMethods(source: Source<OperationResult>): OperationResultSource<OperationResult> {
  const settled = (): Promise<OperationResult> =>
    toPromise(take<OperationResult>(1)(filter((result: OperationResult) => !result.stale && !result.hasNext)(source)));
  const thenable = source as OperationResultSource<OperationResult>;
  thenable.toPromise = settled;
  // biome-ignore lint/suspicious/noThenProperty: urql's sources are awaitable, so ours must be.
  thenable.then = (onResolve, onReject) => settled().then(onResolve, onReject);
  thenable.subscribe = (onResult) => subscribe(onResult)(source);
  return thenable;
}

/** Wraps the two methods that every run starts from. Returns a function that unwraps them. */
export function tapCalls(client: Client, tracker: RunTracker, listener: CallListener): () => void {
  const { executeRequestOperation: execute, reexecuteOperation: reexecute } = client;
  const stacks = tapCallStacks(client, tracker.writer.log);
  const subscribed = quietly((call: Call) => tracker.subscribed(call));
  const unsubscribing = quietly((call: Call) => {
    stacks.leaving(call);
    tracker.unsubscribing(call);
  });
  const reexecuting = quietly((operation: Operation) => tracker.reexecuting(operation, captureStack(tappedReexecute)));
  const threw = quietly((call: Call, during: 'dispatch' | 'result') => tracker.threw(call, during));
  // Read now, where urql has just read them. Vue subscribes in another effect, which would come to depend on them.
  const readVariables = quietly((call: Call) => {
    call.variables = tracker.writer.variablesOf(call.operation);
  });
  let isAttached = true;

  const tapSource =
    (source: Source<OperationResult>, { operation, variables, stack, request }: Call): Source<OperationResult> =>
    (sink) => {
      if (!isAttached) return source(sink);
      const call: Call = { operation, variables, stack, request, hasRun: false, depth: 0 };
      let hasLeft = false;
      const leave = (): void => {
        if (!hasLeft && isAttached) unsubscribing(call);
        hasLeft = true;
      };
      const outerCall = tracker.call;
      // Exceptions are noticed and not caught. Thrown again, they would make the debugger stop here and not at the fault.
      let hasSubscribed = false;
      stacks.subscribing(call);
      tracker.subscribing(call);
      try {
        source((signal) => {
          if (signal === END) {
            leave();
            sink(signal);
          } else if (signal.tag === START) {
            const talkback = signal[0];
            const start = {
              tag: START,
              0: (kind: number): void => {
                if (kind === CLOSE) leave();
                talkback(kind);
              },
            };
            sink(start as Signal);
          } else {
            if (isAttached) listener.onResult(signal[0]);
            const outerDelivering = tracker.delivering;
            tracker.delivering = operation;
            let isHandled = false;
            try {
              sink(signal);
              isHandled = true;
            } finally {
              if (!isHandled && isAttached) threw(call, 'result');
              tracker.delivering = outerDelivering;
            }
          }
        });
        hasSubscribed = true;
      } finally {
        if (!hasSubscribed) threw(call, 'dispatch');
        tracker.call = outerCall;
      }
      subscribed(call);
    };

  function tappedExecute(operation: Operation): Source<OperationResult> {
    const source = execute.call(client, operation);
    if (!isAttached) return source;
    listener.onCall();
    const call: Call = {
      operation,
      variables: undefined,
      stack: stacks.of(operation, tappedExecute),
      request: tracker.request,
    };
    readVariables(call);
    const tapped = tapSource(source, call);
    return 'toPromise' in source ? withPromiseMethods(tapped) : tapped;
  }

  function tappedReexecute(operation: Operation): void {
    if (isAttached) reexecuting(operation);
    reexecute.call(client, operation);
  }

  client.executeRequestOperation = tappedExecute as Client['executeRequestOperation'];
  client.reexecuteOperation = tappedReexecute;

  return () => {
    isAttached = false;
    stacks.detach();
    // Whoever wrapped them after us still calls ours, which now only pass through.
    if (client.executeRequestOperation === tappedExecute) client.executeRequestOperation = execute;
    if (client.reexecuteOperation === tappedReexecute) client.reexecuteOperation = reexecute;
  };
}

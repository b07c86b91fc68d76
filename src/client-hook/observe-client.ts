import type { Client, DebugEvent, ExchangeIO, Operation, OperationResult } from '@urql/core';
import { type Source, type Subscription, subscribe, tap } from 'wonka';
import type { EventLog } from '../page-log/event-log';
import type { ClientSource, HookMode } from '../protocol/events';
import { FactWriter } from './fact-writer';
import type { ClientOptions } from './options';
import { Placement } from './placement';
import { quietly } from './quietly';
import { RunTracker } from './run-tracker';
import { captureStack, type StackHolder } from './stacks';
import { tapCalls } from './tap-calls';

export interface ObserveOptions extends ClientOptions {
  /** Where the client was made, if that was earlier. */
  created?: StackHolder;
  source?: ClientSource;
  /** The client's operations, from a subscription made while it was constructed. For an observer that starts later. */
  starts?: Source<Operation>;
}

export interface Observer {
  tracker: RunTracker;
  /** Only an exchange has a place. */
  placement?: Placement;
  /** Makes our exchange out of the rest of the chain. */
  around(forward: ExchangeIO): ExchangeIO;
  detach(): void;
}

/** In `exchange` mode this must be called while the client is being constructed, or be given `starts`. */
export function observeClient(client: Client, log: EventLog, mode: HookMode, options: ObserveOptions): Observer {
  const name = options.name === undefined ? undefined : String(options.name);
  const { source } = options;
  const info = { log: log.id, id: log.nextId(), mode, name, debug: !!client.subscribeToDebugTarget, source };
  const writer = new FactWriter(log, info, options);
  const tracker = new RunTracker(writer);
  const placement = mode === 'exchange' ? new Placement(tracker) : undefined;
  const subscriptions: (Subscription | undefined)[] = [];
  const recorded = new WeakSet<OperationResult>();
  const recordedFor = new WeakMap<Operation, OperationResult>();
  let isWatchingEnds = false;

  const watchOperations = (listener: (operation: Operation) => void, operations$ = client.operations$): void => {
    subscriptions.push(subscribe(quietly(listener))(operations$));
  };

  // Subscribers are called in order: before the exchanges have subscribed we see a dispatch start, and after, end.
  const watchEnds = (): void => {
    if (isWatchingEnds) return;
    isWatchingEnds = true;
    watchOperations((operation) => {
      placement?.dispatchEnded(operation);
      tracker.end(operation);
    });
  };

  const onAppResult = (result: OperationResult): void => {
    placement?.appGot(result);
    if (placement?.isFirst || recorded.has(result) || tracker.operations.get(result.operation)?.result === result)
      return;
    recorded.add(result);
    // The client repeats an old result as stale when its query runs again. Before core 4 that is a copy.
    const earlier = recordedFor.get(result.operation);
    if (result.stale && earlier && earlier.data === result.data && earlier.error === result.error) return;
    recordedFor.set(result.operation, result);
    tracker.result(result);
  };

  const onExchangeResult = (result: OperationResult): void => {
    if (placement?.isFirst) tracker.result(result);
  };

  const onDebugEvent = (event: DebugEvent): void => {
    tracker.debug(event);
    if (event.operation?.context) placement?.busReported(event);
  };

  writer.created(options.created ?? captureStack(observeClient));
  if (placement) {
    tracker.seesDispatchStart = true;
    watchOperations((operation) => tracker.begin(operation), options.starts);
  } else watchEnds();
  subscriptions.push(client.subscribeToDebugTarget?.(quietly(onDebugEvent)));
  const untap = tapCalls(client, tracker, { onCall: watchEnds, onResult: quietly(onAppResult) });

  return {
    tracker,
    placement,
    around: (forward) => (operations$) =>
      tap(quietly(onExchangeResult))(
        forward(tap(quietly((operation: Operation) => placement?.reachedBy(operation)))(operations$)),
      ),
    detach() {
      untap();
      for (const subscription of subscriptions.splice(0)) subscription?.unsubscribe();
    },
  };
}

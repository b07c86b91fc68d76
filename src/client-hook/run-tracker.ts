import type { DebugEvent, Operation, OperationResult } from '@urql/core';
import type { EncodedValue, RunInfo } from '../protocol/events';
import type { FactWriter } from './fact-writer';
import { lastIndexWhere } from './last-index-where';
import { identityOf, type LiveOperation, LiveOperations } from './live-operations';
import type { StackHolder } from './stacks';
import { watchFetch } from './watch-fetch';

/** One subscription by the app to one operation. */
export interface Call {
  operation: Operation;
  variables?: EncodedValue;
  stack?: StackHolder;
  /** Set when the panel made the call. */
  request?: string;
  hasRun?: boolean;
  /** How many dispatches were under way as it began. */
  depth?: number;
}

/** An operation on its synchronous way through the exchanges. */
export interface Dispatch {
  live: LiveOperation;
  run: RunInfo;
  tick: number;
}

const MAX_QUEUED = 4;
const RESPONSE = /^fetch(Success|Error)$/;
const CARRIES_POLICY = /^(cacheHit|cacheMiss|fetchRequest)$/;
const DISPATCH_SIGN = /^(cacheHit|(graph)?cacheMiss|fetchRequest|fallbackCatch)$/;

/** An exchange may pass on an earlier run's operation, so a policy that any run asked for does not count as changed. */
function changedPolicy({ context }: Operation, live: LiveOperation): string | undefined {
  const policy = String(context.requestPolicy);
  return live.policies.includes(policy) ? undefined : policy;
}

/** Decides which run each thing that a client does belongs to, and notes what was in progress around it. */
export class RunTracker {
  readonly operations = new LiveOperations();
  /** Whether `begin` is called before the exchanges see an operation. If not, the first sign of it stands in. */
  seesDispatchStart = false;
  /** Set while the panel is acting on the client. */
  request: string | undefined;
  /** The operation whose result the app is handling. */
  delivering: Operation | undefined;
  /** The subscription that is being opened. */
  call: Call | undefined;

  private readonly dispatches: Dispatch[] = [];
  private readonly subscribers = new Map<unknown, number>();
  private readonly runOfRequest = new WeakMap<Operation, RunInfo>();
  private readonly reexecutions = new WeakMap<Operation, number>();
  private isTeardownByExchange = false;
  private lastThrown = 0;

  constructor(readonly writer: FactWriter) {}

  get dispatch(): Dispatch | undefined {
    const dispatch = this.dispatches[this.dispatches.length - 1];
    // An exception in the app unwinds a dispatch without ending it.
    if (!dispatch || dispatch.tick === this.writer.log.tick) return dispatch;
    this.dispatches.length = 0;
    return undefined;
  }

  /** Whether the app is on the stack, perhaps in an effect that would come to depend on whatever we read. */
  private get mayBeInEffect(): boolean {
    return !!(this.call ?? this.dispatch);
  }

  dispatchOf(operation: Operation): Dispatch | undefined {
    const { dispatch } = this;
    return dispatch && identityOf(dispatch.live.operation) === identityOf(operation) ? dispatch : undefined;
  }

  begin(operation: Operation): void {
    if (operation.kind === 'teardown') {
      this.tearDown(operation);
      return;
    }
    const call = this.call?.operation === operation && !this.call.hasRun ? this.call : undefined;
    if (call) call.hasRun = true;
    const reexecute = call ? undefined : this.dequeue(operation);
    const run = this.writer.describe(operation, call?.variables ?? this.variablesInOtherCall(operation));
    const live = this.operations.start(operation, run);
    const origin = call?.request ? 'devtools' : reexecute ? 'reexecute' : 'app';
    const subscribers = this.subscribers.get(identityOf(operation)) ?? 0;
    this.writer.operation(operation, { run, origin, reexecute, request: call?.request, subscribers }, call?.stack);
    this.dispatches.push({ live, run, tick: this.writer.log.tick });
  }

  end(operation: Operation): void {
    if (operation.kind === 'teardown') {
      if (!this.seesDispatchStart) this.tearDown(operation);
      return;
    }
    if (!this.seesDispatchStart && !this.dispatchOf(operation)) this.begin(operation);
    this.dispatches.pop();
  }

  subscribing(call: Call): void {
    this.countSubscriber(call.operation, 1);
    call.depth = this.dispatch ? this.dispatches.length : 0;
    this.call = call;
  }

  subscribed(call: Call): void {
    const live = call.hasRun ? undefined : this.operations.get(call.operation);
    if (!live) return;
    const subscribers = this.subscribers.get(identityOf(call.operation)) ?? 0;
    const trigger = this.writer.trigger();
    this.writer.write({ type: 'join', run: live.run, subscribers, request: call.request, trigger }, call.stack);
  }

  /** An exception is passing through our tap on `call`. Only the innermost place that it passes is noted. */
  threw(call: Call, during: 'dispatch' | 'result'): void {
    const { log } = this.writer;
    if (during === 'dispatch' && !call.hasRun) this.beginOnSign(call.operation, false);
    const run = (during === 'dispatch' && this.dispatch?.run) || this.operations.getEvenIfEnded(call.operation)?.run;
    if (run && this.lastThrown !== log.last) this.lastThrown = this.writer.write({ type: 'thrown', run, during }).seq;
    // The dispatches that it unwinds will never end.
    if (during === 'dispatch') this.dispatches.length = Math.min(this.dispatches.length, call.depth ?? 0);
  }

  unsubscribing({ operation }: Call): void {
    const subscribers = this.countSubscriber(operation, -1);
    // The last reader of anything but a mutation leaves with a teardown, which says it all.
    const live = subscribers || operation.kind === 'mutation' ? this.operations.get(operation) : undefined;
    if (live) this.writer.write({ type: 'leave', run: live.run, subscribers });
  }

  reexecuting(operation: Operation, stack: StackHolder): void {
    this.isTeardownByExchange = operation.kind === 'teardown';
    if (this.isTeardownByExchange) return;
    const pending = this.call?.operation;
    if (pending && (pending.kind === 'mutation' || pending.key === operation.key)) this.beginOnSign(pending, false);
    const { seq, tick } = this.writer.write(
      {
        type: 'reexecute',
        client: this.writer.client,
        key: operation.key,
        policy: String(operation.context.requestPolicy),
        dispatching: this.dispatch?.run.id,
        delivering: this.delivering && this.operations.getEvenIfEnded(this.delivering)?.run.id,
        domEvent: typeof window === 'object' ? window?.event?.type : undefined,
        trigger: this.writer.trigger(),
        devtools: this.request ? true : undefined,
      },
      stack,
    );
    this.reexecutions.set(operation, seq);
    const queued = this.seesDispatchStart ? undefined : this.operations.get(operation)?.queued;
    if (queued && queued.push({ operation, tick }) > MAX_QUEUED) queued.shift();
  }

  result(result: OperationResult): void {
    // An override's repeat of the last result, which answers nothing.
    if ('fetching' in result) return;
    const { operation } = result;
    if (!this.operations.get(operation)?.answered) this.beginOnSign(operation, true);
    const live = this.operations.get(operation);
    if (!live) return;
    const dispatch = this.dispatchOf(operation);
    const run = dispatch?.run ?? live.answered ?? live.run;
    if (run === live.answered) live.answered = undefined;
    live.isSettled = !result.hasNext;
    live.result = result;
    this.writer.result(run, result, !!dispatch, dispatch && changedPolicy(operation, live));
    if (operation.kind === 'mutation' && !result.hasNext) this.operations.end(live);
  }

  debug(event: DebugEvent): void {
    const { operation, type } = event;
    if (typeof operation?.key !== 'number' || !operation.context) {
      this.writer.debug(undefined, event, this.mayBeInEffect);
      return;
    }
    this.beginOnSign(operation, DISPATCH_SIGN.test(type));
    const live = this.operations.getEvenIfEnded(operation) ?? this.startBelow(operation);
    const run =
      (RESPONSE.test(type) ? this.runOfRequest.get(operation) : this.dispatchOf(operation)?.run) ??
      live?.answered ??
      live?.run;
    const policyUsed = live && CARRIES_POLICY.test(type) ? changedPolicy(operation, live) : undefined;
    this.writer.debug(run, event, this.mayBeInEffect, policyUsed);
    if (!live || !run) return;
    if (RESPONSE.test(type)) live.answered = run;
    else if (type === 'fetchRequest') {
      live.answered = undefined;
      this.runOfRequest.set(operation, run);
      live.stopWatchingFetch = watchFetch(operation, event.data?.fetchOptions, this.writer.fetchListener(run));
    }
  }

  /** The client empties its queue inside the app's next call, whose effect must not read another query's variables. */
  private variablesInOtherCall(operation: Operation): EncodedValue | undefined {
    const live = this.call && this.operations.get(operation);
    return live && live.operation.variables === operation.variables ? live.run.variables : undefined;
  }

  /** Starts a run for an operation that an exchange made up, such as a token refresh. No result for it will come. */
  private startBelow(operation: Operation): LiveOperation | undefined {
    if (operation.kind === 'teardown') return undefined;
    const run = this.writer.describe(operation);
    const live = this.operations.start(operation, run);
    this.writer.operation(operation, { run, origin: 'below', subscribers: 0 });
    this.operations.end(live);
    return live;
  }

  private beginOnSign(operation: Operation, mayBeQueued: boolean): void {
    if (this.seesDispatchStart || operation.kind === 'teardown' || this.dispatchOf(operation)) return;
    const { call } = this;
    if (call && !call.hasRun && identityOf(call.operation) === identityOf(operation)) this.begin(call.operation);
    else if (mayBeQueued) {
      // The client empties its queue in the next microtask, so anything older was dropped.
      const fresh = this.operations.get(operation)?.queued.filter(({ tick }) => this.writer.log.tick - tick <= 1);
      const policy = operation.context.requestPolicy;
      const queued = fresh?.filter((entry) => entry.operation.context.requestPolicy === policy).pop();
      if (queued) this.begin(queued.operation);
    }
  }

  private dequeue(operation: Operation): number | undefined {
    const queued = this.operations.get(operation)?.queued;
    queued?.splice(0, lastIndexWhere(queued, (entry) => entry.operation === operation) + 1);
    const seq = this.reexecutions.get(operation);
    this.reexecutions.delete(operation);
    return seq;
  }

  private tearDown(operation: Operation): void {
    const live = this.operations.get(operation);
    const byExchange = this.isTeardownByExchange || undefined;
    this.isTeardownByExchange = false;
    if (!live) return;
    this.operations.end(live);
    this.writer.write({ type: 'teardown', run: live.run, byExchange });
  }

  private countSubscriber(operation: Operation, change: number): number {
    const identity = identityOf(operation);
    const count = (this.subscribers.get(identity) ?? 0) + change;
    if (count > 0) this.subscribers.set(identity, count);
    else this.subscribers.delete(identity);
    return count;
  }
}

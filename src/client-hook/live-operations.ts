import type { Operation, OperationResult } from '@urql/core';
import type { RunInfo } from '../protocol/events';
import { lastIndexWhere } from './last-index-where';

/** What the hook remembers of an operation between its first dispatch and its end. */
export interface LiveOperation {
  /** The newest run, and what started it. */
  run: RunInfo;
  operation: Operation;
  isOpen: boolean;
  /** The policies of all its runs so far. */
  policies: string[];
  /** Whether the newest run has had its last result. */
  isSettled: boolean;
  /** What the app is showing. */
  result?: OperationResult;
  /** The run whose response is on its way up to the client, or was held back for a retry. */
  answered?: RunInfo;
  /** The newest run that got as far as our exchange. */
  reached?: RunInfo;
  /** Calls to `reexecuteOperation` that may still become runs. */
  queued: { operation: Operation; tick: number }[];
  stopWatchingFetch?: () => void;
}

/** Ended operations stay for a while, because an exchange may still report on them. */
const MAX_ENDED = 50;

/** Equal mutations share a key. Their `_instance` is a number, like a key, or an array in core 2. */
export function identityOf({ kind, key, context }: Operation): unknown {
  const instance: unknown = kind === 'mutation' ? context._instance : undefined;
  return typeof instance === 'number' ? `m${instance}` : (instance ?? key);
}

export class LiveOperations {
  private readonly open = new Map<unknown, LiveOperation>();
  private ended: [identity: unknown, live: LiveOperation][] = [];

  withKey(key: number): LiveOperation | undefined {
    return this.open.get(key);
  }

  get(operation: Operation): LiveOperation | undefined {
    return this.open.get(identityOf(operation));
  }

  getEvenIfEnded(operation: Operation): LiveOperation | undefined {
    const identity = identityOf(operation);
    return this.open.get(identity) ?? this.ended[lastIndexWhere(this.ended, ([ended]) => ended === identity)]?.[1];
  }

  start(operation: Operation, run: RunInfo): LiveOperation {
    const live = this.get(operation) ?? { run, operation, isOpen: true, isSettled: false, queued: [], policies: [] };
    if (!live.policies.includes(run.policy)) live.policies.push(run.policy);
    live.run = run;
    live.operation = operation;
    live.isSettled = false;
    this.open.set(identityOf(operation), live);
    return live;
  }

  end(live: LiveOperation): void {
    const identity = identityOf(live.operation);
    live.isOpen = false;
    live.result = undefined;
    live.stopWatchingFetch?.();
    this.open.delete(identity);
    if (this.ended.push([identity, live]) > MAX_ENDED * 2) this.ended = this.ended.slice(MAX_ENDED);
  }
}

import type { EpochMs } from '../../protocol/events';
import type { Note, RunLookup } from '../rule';
import type { Run } from '../types';
import { storeLogOf } from './store-log';

export type FaultType =
  | 'cache-callback-threw'
  | 'misplaced-updater'
  | 'invalidation-missed'
  | 'resolver-lost-data'
  | 'page-lacks-field'
  | 'optimistic-lacks-field'
  | 'shared-key';

/** A note. Where it shows something that is surely wrong, it is a finding too, in the same words. */
export interface Fact extends Note {
  fault?: {
    type: FaultType;
    /** Stays the same when the mistake repeats. */
    name: string;
    /** Picks one of the type's fixes. */
    variant?: string;
  };
}

/** A subscription can set off any number of runs. */
const MAX_EFFECTS = 200;

/** A run at the time of one of its events, from which the other runs that the event names can be found. */
export class Scene {
  constructor(
    readonly run: Run,
    private readonly at: EpochMs,
    readonly runById: RunLookup,
  ) {}

  get label(): string {
    return this.run.operation.label;
  }

  writer(write: number | undefined): Run | undefined {
    return write === undefined ? undefined : this.runById(storeLogOf(this.run.operation.client)?.writes.get(write));
  }

  hasSetOff({ operation }: Run): boolean {
    return this.run.effects.slice(-MAX_EFFECTS).some((id) => this.runById(id)?.operation === operation);
  }

  /** The latest run that each of these operations had by then. */
  queries(keys: readonly number[]): Run[] {
    const { operations } = this.run.operation.client;
    return keys.flatMap(
      (key) => operations.get(key)?.runs.findLast(({ start, isPeek }) => start <= this.at && !isPeek) ?? [],
    );
  }
}

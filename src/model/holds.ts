import type { EpochMs } from '../protocol/events';
import { isActive } from './document-cache';
import type { Operation, Run } from './types';

interface Hold {
  sinceTick: number;
  releasedTick?: number;
  /** The operation has had a result, or a request of its own has gone out. */
  isServed: boolean;
}

/**
 * Tracks the times for which the app is subscribed to each operation.
 * A binding that refetches first unsubscribes and then subscribes again. Within one tick, that counts as one hold.
 */
export class Holds {
  private readonly holds = new WeakMap<Operation, Hold>();

  /** Call as a run starts. Returns whether the app was already being served the operation. */
  renew(operation: Operation, tick: number): boolean {
    const held = this.holds.get(operation);
    const isStillHeld = held && (isActive(operation) || held.releasedTick === tick);
    const hold = isStillHeld ? held : { sinceTick: tick, isServed: false };
    this.holds.set(operation, hold);
    return hold.isServed && hold.sinceTick !== tick;
  }

  served(operation: Operation): void {
    const hold = this.holds.get(operation);
    if (hold) hold.isServed = true;
  }

  activate(run: Run): void {
    const { operation } = run;
    if (!isActive(operation)) operation.lifetimes.push({ start: run.start, run });
    operation.client.active.add(operation);
  }

  release(operation: Operation, { at, tick }: { at: EpochMs; tick?: number }): void {
    const lifetime = operation.lifetimes.at(-1);
    if (lifetime) lifetime.end ??= at;
    const hold = this.holds.get(operation);
    if (hold) hold.releasedTick = tick;
    operation.subscribers = 0;
    operation.client.active.delete(operation);
  }
}

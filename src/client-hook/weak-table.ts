import { weakly } from './weakly';

/** The table is not swept below this size. Where nothing can be held weakly, it keeps this many, the newest. */
const SWEEP_SIZE = 100;

/** Numbered values that may be collected. It stays small in an app that makes a client for each request. */
export class WeakTable<Value extends object> {
  private readonly references = new Map<number, { deref(): Value | undefined }>();
  private sweepAt = SWEEP_SIZE;

  get(id: number): Value | undefined {
    return this.references.get(id)?.deref();
  }

  set(id: number, value: Value): void {
    const { references } = this;
    references.set(id, weakly(value));
    if (references.size <= this.sweepAt) return;
    if (typeof WeakRef === 'function') this.sweepAt = Math.max(SWEEP_SIZE, 2 * this.entries().length);
    else references.delete(references.keys().next().value as number);
  }

  delete(id: number): void {
    this.references.delete(id);
  }

  /** Those that are still alive. The others are forgotten. */
  entries(): [number, Value][] {
    const alive: [number, Value][] = [];
    for (const [id, reference] of this.references) {
      const value = reference.deref();
      if (value) alive.push([id, value]);
      else this.references.delete(id);
    }
    return alive;
  }
}

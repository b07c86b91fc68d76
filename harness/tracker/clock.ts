import { setImmediate as nextTurn } from 'node:timers/promises';

/** A fixed morning, so that one seed always gives one recording. */
const ORIGIN = Date.UTC(2025, 0, 6, 9, 30);
/** Reading a response takes urql a few turns of the event loop. */
const TURNS_TO_SETTLE = 3;

/** Takes the place of `performance`'s clock, and jumps from one timer to the next, so that minutes pass in moments. */
export class FakeClock {
  now = 0;

  private readonly timers: { at: number; wake(): void }[] = [];
  private realWork = 0;

  /** Returns the function that puts the real clock back. */
  install(): () => void {
    // Every reading moves it a little, as the work between two readings would.
    const now = (): number => {
      this.now += 0.05;
      return this.now;
    };
    Object.defineProperties(performance, {
      now: { value: now, configurable: true },
      timeOrigin: { value: ORIGIN, configurable: true },
    });
    return () => {
      for (const name of ['now', 'timeOrigin']) Reflect.deleteProperty(performance, name);
    };
  }

  sleep(ms: number): Promise<void> {
    return new Promise((wake) => this.timers.push({ at: this.now + ms, wake }));
  }

  /** The clock stands still until this work is done. */
  async holdFor<Value>(work: Promise<Value>): Promise<Value> {
    this.realWork++;
    try {
      return await work;
    } finally {
      this.realWork--;
    }
  }

  async runUntil(end: Promise<unknown>): Promise<void> {
    let isOver = false;
    const stop = (): boolean => (isOver = true);
    end.then(stop, stop);
    while (!isOver) {
      for (let turns = 0; turns < TURNS_TO_SETTLE; turns = this.realWork ? 0 : turns + 1) await nextTurn();
      const timer = this.timers.sort((a, b) => a.at - b.at).shift();
      this.now = Math.max(this.now, timer?.at ?? 0);
      timer?.wake();
    }
    await end;
  }
}

/** Whole numbers from `least` to `most`, by Park and Miller's generator. */
export function seededIntegers(seed: number): (least: number, most: number) => number {
  let state = seed * 7919 + 1;
  return (least, most) => {
    state = (state * 48_271) % 2_147_483_647;
    return least + (state % (most - least + 1));
  };
}

import type { EpochMs } from '../protocol/events';

const MAX_BINS = 4096;

export interface ActivityBin {
  /** The time of one of its events. A wide bin's middle may lie in idle time. */
  at: EpochMs;
  events: number;
  errors: number;
}

/** How busy the clients were over time, in bins that widen as the recording grows. */
export class Activity {
  binMs = 1;
  /** Keyed by `floor(time / binMs)`. */
  bins = new Map<number, ActivityBin>();

  add(at: EpochMs, isError: boolean): void {
    this.count(Math.floor(at / this.binMs), at, 1, isError ? 1 : 0);
    while (this.bins.size > MAX_BINS) {
      const narrow = this.bins;
      this.bins = new Map();
      this.binMs *= 2;
      for (const [index, bin] of narrow) this.count(Math.floor(index / 2), bin.at, bin.events, bin.errors);
    }
  }

  forgetBefore(at: EpochMs): void {
    for (const index of this.bins.keys()) if ((index + 1) * this.binMs <= at) this.bins.delete(index);
  }

  private count(index: number, at: EpochMs, events: number, errors: number): void {
    const bin = this.bins.get(index);
    if (!bin) this.bins.set(index, { at, events, errors });
    else {
      bin.events += events;
      bin.errors += errors;
    }
  }
}

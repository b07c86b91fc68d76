import type { EpochMs } from '../../../protocol/events';

/** A position along the timeline. One unit is a millisecond, except inside a fold. */
export type AxisMs = number;

/** A stretch of the recording. */
export interface TimeRange {
  start: EpochMs;
  end: EpochMs;
}

/** A longer pause is folded. It does not depend on the recording's length, so new events never move old ones. */
export const IDLE_MS = 1500;
/** The room that a fold takes, however long it is. */
export const FOLD_MS = 60;

interface Burst extends TimeRange {
  /** Where it starts on the axis. */
  position: AxisMs;
}

/**
 * The one map between times and positions that all drawing and pointing share. Bursts of activity keep their
 * length, and the idle time between them is folded. With no bursts it is true scale.
 */
export class TimeAxis {
  private readonly bursts: Burst[] = [];
  /** Bursts from this index on have yet to be given their positions. */
  private placed = 0;

  get foldCount(): number {
    return Math.max(0, this.bursts.length - 1);
  }

  /** When the last activity ended. */
  get end(): EpochMs | undefined {
    return this.bursts.at(-1)?.end;
  }

  /** The length of all folds together. */
  get idleMs(): number {
    const { end = 0 } = this;
    return end - this.toAxis(end) + this.foldCount * FOLD_MS;
  }

  /** Activity may be added in any order. */
  addActivity(start: EpochMs, end: EpochMs = start): void {
    const { bursts } = this;
    let index = this.indexAt(start);
    let burst = bursts[index];
    if (burst && end <= burst.end) return;
    if (burst && start - burst.end <= IDLE_MS) burst.end = end;
    else {
      burst = { start, end, position: 0 };
      bursts.splice(++index, 0, burst);
    }
    for (let next = bursts[index + 1]; next && next.start - burst.end <= IDLE_MS; next = bursts[index + 1]) {
      burst.end = Math.max(burst.end, next.end);
      bursts.splice(index + 1, 1);
    }
    this.placed = Math.min(this.placed, index);
  }

  toAxis(time: EpochMs): AxisMs {
    this.place();
    const index = this.indexAt(time);
    const burst = this.bursts[index];
    if (!burst) return time;
    const next = this.bursts[index + 1];
    if (time <= burst.end || !next) return burst.position + (time - burst.start);
    return next.position - (FOLD_MS * (next.start - time)) / (next.start - burst.end);
  }

  toTime(position: AxisMs): EpochMs {
    this.place();
    const { bursts } = this;
    let [low, high] = [0, bursts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((bursts[middle] as Burst).position <= position) low = middle + 1;
      else high = middle;
    }
    const [burst, next] = [bursts[low - 1], bursts[low]];
    if (!burst) return position;
    if (!next || position <= next.position - FOLD_MS) return burst.start + (position - burst.position);
    return next.start - ((next.position - position) / FOLD_MS) * (next.start - burst.end);
  }

  /** The fold that holds the time, or else the next one. */
  foldFrom(time: EpochMs): TimeRange | undefined {
    const index = Math.max(0, this.indexAt(time));
    const [before, after] = [this.bursts[index], this.bursts[index + 1]];
    return before && after && { start: before.end, end: after.start };
  }

  /** The last burst that starts at or before the time, or -1. Lanes call this for every shape, so it takes no callback. */
  private indexAt(time: EpochMs): number {
    const { bursts } = this;
    let [low, high] = [0, bursts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((bursts[middle] as Burst).start <= time) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  private place(): void {
    for (const { bursts } = this; this.placed < bursts.length; this.placed++) {
      const [before, burst] = [bursts[this.placed - 1], bursts[this.placed] as Burst];
      burst.position = before ? before.position + (before.end - before.start) + FOLD_MS : burst.start;
    }
  }
}

export const TRUE_SCALE = new TimeAxis();

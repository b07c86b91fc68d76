import type { EpochMs } from '../../protocol/events';

/** A stretch of the recording. */
export interface TimeRange {
  start: EpochMs;
  end: EpochMs;
}

/** CSS pixels from the left edge of the lanes. */
export type LanePx = number;

/** Maps between a range of time and the pixels that show it. */
export interface Scale extends TimeRange {
  width: LanePx;
}

const MIN_SPAN_MS = 1;
const MIN_BOUNDS_MS = 100;
/** Room for the shapes that stand before the first instant and after the last. */
const MARGIN_PX = 24;
const MIN_TICK_GAP_PX = 80;

export const spanOf = ({ start, end }: TimeRange): number => end - start;
export const toPx = (scale: Scale, time: EpochMs): LanePx => ((time - scale.start) / spanOf(scale)) * scale.width;
export const toTime = (scale: Scale, x: LanePx): EpochMs => scale.start + (x / scale.width) * spanOf(scale);

/** The range that shows all of a recording in `width` pixels. */
export function boundsOf(start: EpochMs, end: EpochMs, width: LanePx): TimeRange {
  const span = Math.max(end - start, MIN_BOUNDS_MS);
  const margin = (span * MARGIN_PX) / Math.max(width - 2 * MARGIN_PX, MARGIN_PX);
  return { start: start - margin, end: start + span + margin };
}

export function clampRange(range: TimeRange, bounds: TimeRange): TimeRange {
  const span = Math.min(Math.max(spanOf(range), MIN_SPAN_MS), spanOf(bounds));
  const start = Math.min(Math.max(range.start, bounds.start), bounds.end - span);
  return { start, end: start + span };
}

/** A factor below 1 zooms in. The instant `about` stays where it is on screen. */
export function zoomRange(range: TimeRange, about: EpochMs, factor: number): TimeRange {
  const limited = Math.max(factor, MIN_SPAN_MS / spanOf(range));
  return { start: about - (about - range.start) * limited, end: about + (range.end - about) * limited };
}

export const panRange = ({ start, end }: TimeRange, ms: number): TimeRange => ({ start: start + ms, end: end + ms });

export interface Tick {
  x: LanePx;
  label: string;
}

function tickLabel(offset: number, step: number): string {
  const digits = (unit: number): number => Math.max(0, Math.ceil(-Math.log10(step / unit)));
  if (offset < 1000 && step < 1000) return `${offset.toFixed(digits(1))} ms`;
  return `${(offset / 1000).toFixed(digits(1000))} s`;
}

/** Round offsets from `origin`, the start of the recording. */
export function ticksOf(scale: Scale, origin: EpochMs): Tick[] {
  if (!(scale.width > 0 && spanOf(scale) > 0)) return [];
  const least = (spanOf(scale) * MIN_TICK_GAP_PX) / scale.width;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10) * power;
  const first = Math.max(0, Math.ceil((scale.start - origin) / step));
  const count = Math.max(0, Math.floor((scale.end - origin) / step) - first + 1);
  return Array.from({ length: count }, (_, index) => {
    const offset = (first + index) * step;
    return { x: toPx(scale, origin + offset), label: tickLabel(offset, step) };
  });
}

/** The index of the first item at or after `time`, in a list that is in time order. */
export function firstFrom<Item>(
  items: readonly Item[],
  time: EpochMs,
  timeOf: (item: Item) => EpochMs,
  from: number = 0,
): number {
  let low = from;
  let high = from;
  // Lanes step along a list, so the answer is mostly near `from`.
  for (let stride = 1; high < items.length && timeOf(items[high] as Item) < time; stride *= 2) {
    low = high + 1;
    high = Math.min(items.length, high + stride);
  }
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timeOf(items[middle] as Item) < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

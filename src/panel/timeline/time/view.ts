import type { EpochMs } from '../../../protocol/events';
import type { AxisMs, TimeAxis } from './axis';

export interface AxisRange {
  start: AxisMs;
  end: AxisMs;
}

/** CSS pixels from the left edge of the lanes. */
export type LanePx = number;

/** Maps between times and the pixels that show a range of the axis. */
export interface Scale extends AxisRange {
  width: LanePx;
  axis: TimeAxis;
}

const MIN_SPAN_MS = 1;
const MIN_BOUNDS_MS = 100;
/** Room for the shapes that stand before the first instant and after the last. */
const MARGIN_PX = 24;

export const spanOf = ({ start, end }: AxisRange): number => end - start;
export const axisToPx = (scale: Scale, position: AxisMs): LanePx =>
  ((position - scale.start) / spanOf(scale)) * scale.width;
export const pxToAxis = (scale: Scale, x: LanePx): AxisMs => scale.start + (x / scale.width) * spanOf(scale);
export const toPx = (scale: Scale, time: EpochMs): LanePx => axisToPx(scale, scale.axis.toAxis(time));
export const toTime = (scale: Scale, x: LanePx): EpochMs => scale.axis.toTime(pxToAxis(scale, x));

/** The range that shows all of a recording in `width` pixels. */
export function boundsOf(start: AxisMs, end: AxisMs, width: LanePx): AxisRange {
  const span = Math.max(end - start, MIN_BOUNDS_MS);
  const margin = (span * MARGIN_PX) / Math.max(width - 2 * MARGIN_PX, MARGIN_PX);
  return { start: start - margin, end: start + span + margin };
}

export function clampRange(range: AxisRange, bounds: AxisRange): AxisRange {
  const span = Math.min(Math.max(spanOf(range), MIN_SPAN_MS), spanOf(bounds));
  const start = Math.min(Math.max(range.start, bounds.start), bounds.end - span);
  return { start, end: start + span };
}

/** A factor below 1 zooms in. The instant `about` stays where it is on screen. */
export function zoomRange(range: AxisRange, about: AxisMs, factor: number): AxisRange {
  const limited = Math.max(factor, MIN_SPAN_MS / spanOf(range));
  return { start: about - (about - range.start) * limited, end: about + (range.end - about) * limited };
}

export const panRange = ({ start, end }: AxisRange, ms: number): AxisRange => ({ start: start + ms, end: end + ms });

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

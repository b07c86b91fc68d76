import type { Route } from '../../../model/types';
import { formatOffset } from '../../../model/wording/offsets';
import type { EpochMs } from '../../../protocol/events';
import { FOLD_MS, type TimeRange } from './axis';
import { firstFrom, type LanePx, type Scale, spanOf, toPx, toTime } from './view';

const MIN_TICK_GAP_PX = 80;
const MINUTE_MS = 60_000;
/** From ten seconds up, round steps are those of a clock. */
const CLOCK_STEPS_MS = [10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600].map((seconds) => seconds * 1000);
/** Folds and routes that stand closer than this are thinned, so that they cost the width and not the recording. */
const FOLD_STEP_PX = 6;
const ROUTE_STEP_PX = 8;
/** Narrower folds lie several to a pixel, and marking a few would suggest that there are no others. */
const MIN_FOLD_PX = 0.2;

export interface Tick {
  x: LanePx;
  label: string;
}

function stepFrom(least: number): number {
  const hour = 60 * MINUTE_MS;
  if (least > 5000) return CLOCK_STEPS_MS.find((step) => step >= least) ?? Math.ceil(least / hour) * hour;
  const power = 10 ** Math.floor(Math.log10(least));
  return ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10) * power;
}

function tickLabel(offset: number, step: number, hasMinutes: boolean): string {
  const digits = (unit: number): number => Math.max(0, Math.ceil(-Math.log10(step / unit)));
  if (hasMinutes) return formatOffset(offset, digits(1000));
  if (offset < 1000 && step < 1000) return `${offset.toFixed(digits(1))} ms`;
  return `${(offset / 1000).toFixed(digits(1000))} s`;
}

/** Round offsets from `origin`, the start of the recording. Where a fold swallows one, the fold's end has the tick. */
export function ticksOf(scale: Scale, origin: EpochMs): Tick[] {
  if (!(scale.width > 0 && spanOf(scale) > 0)) return [];
  const step = stepFrom((spanOf(scale) * MIN_TICK_GAP_PX) / scale.width);
  const hasMinutes = toTime(scale, scale.width) - origin >= MINUTE_MS;
  const ticks: Tick[] = [];
  for (let from = 0; from <= scale.width; ) {
    const time = toTime(scale, from);
    const round = Math.max(0, Math.ceil((time - origin) / step)) * step;
    const fold = scale.axis.foldFrom(Math.max(time, origin));
    const offset = fold && fold.start < origin + round ? fold.end - origin : round;
    const x = toPx(scale, origin + offset);
    // Close in, a fold's end that was rounded to the step would put the ticks after it out of true.
    const precision = offset !== round && step < 1000 ? Math.min(step, 1) : step;
    if (x <= scale.width) ticks.push({ x, label: tickLabel(offset, precision, hasMinutes) });
    from = Math.max(x, from) + MIN_TICK_GAP_PX * 0.9;
  }
  return ticks;
}

export interface FoldMark extends TimeRange {
  left: LanePx;
  right: LanePx;
}

export function foldsOf(scale: Scale): FoldMark[] {
  const marks: FoldMark[] = [];
  if (!((FOLD_MS * scale.width) / spanOf(scale) >= MIN_FOLD_PX)) return marks;
  for (let fold = scale.axis.foldFrom(toTime(scale, 0)); fold; ) {
    const [left, right] = [toPx(scale, fold.start), toPx(scale, fold.end)];
    if (left > scale.width) break;
    marks.push({ start: fold.start, end: fold.end, left: Math.max(left, 0), right: Math.min(right, scale.width) });
    fold = scale.axis.foldFrom(Math.max(fold.end, toTime(scale, left + FOLD_STEP_PX)));
  }
  return marks;
}

export interface RouteMark {
  route: Route;
  /** Negative for the route that the page already had at the left edge. */
  x: LanePx;
  /** The room until the next. */
  width: LanePx;
}

/** Of routes that crowd together the last is marked, since that is where the page stayed. */
export function routesOf(scale: Scale, routes: readonly Route[]): RouteMark[] {
  const marks: RouteMark[] = [];
  if (!(scale.width > 0)) return marks;
  const timeOf = (route: Route): EpochMs => route.at;
  for (let index = Math.max(0, firstFrom(routes, toTime(scale, 0), timeOf) - 1); index < routes.length; ) {
    const x = Math.max(-1, toPx(scale, (routes[index] as Route).at));
    if (x > scale.width) break;
    index = firstFrom(routes, toTime(scale, x + ROUTE_STEP_PX), timeOf, index + 1);
    const next = routes[index];
    const right = Math.min(scale.width, next ? toPx(scale, next.at) : scale.width);
    marks.push({ route: routes[index - 1] as Route, x, width: right - x });
  }
  return marks;
}

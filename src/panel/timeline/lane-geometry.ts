import { type LaneMark, MARK_TYPES, type Operation, type Request, type Run, type Span } from '../../model/types';
import type { EpochMs } from '../../protocol/events';
import { MIN_BAR_PX, SHAPES } from './shapes';
import { firstFrom, type LanePx, type Scale, toPx, toTime } from './view';

/** Shapes of one type closer than this are drawn as one, so a lane costs its width and not its events. */
const MARK_STEP_PX = 6;
const OVERHANG_PX = 20;
const REACH_PX = 6;
/** Requests of one operation can overlap, so one that began a few before the view may reach into it. */
const SPAN_LOOKBACK = 4;

const markTime = (mark: LaneMark): EpochMs => mark.event.at;
const spanStart = (span: Span): EpochMs => span.start;

export const markPx = (scale: Scale, mark: LaneMark): LanePx => toPx(scale, mark.event.at) + SHAPES[mark.type].offset;

export function forEachMark(marks: readonly LaneMark[], scale: Scale, visit: (x: LanePx) => void): void {
  let index = firstFrom(marks, toTime(scale, -OVERHANG_PX), markTime);
  for (let mark = marks[index]; mark; mark = marks[index]) {
    const x = toPx(scale, mark.event.at);
    if (x > scale.width + OVERHANG_PX) break;
    visit(markPx(scale, mark));
    index = firstFrom(marks, toTime(scale, x + MARK_STEP_PX), markTime, index + 1);
  }
}

/** A bar that is too short to see grows to the left, since its result stands on the right. */
export function spanPx(scale: Scale, span: Span, horizon: EpochMs): [left: LanePx, right: LanePx] {
  const right = toPx(scale, span.end ?? Math.max(horizon, span.start));
  return [Math.min(toPx(scale, span.start), right - MIN_BAR_PX), right];
}

export function forEachSpan<Item extends Span>(
  spans: readonly Item[],
  scale: Scale,
  horizon: EpochMs,
  visit: (left: LanePx, right: LanePx, span: Item) => void,
): void {
  let index = Math.max(0, firstFrom(spans, scale.start, spanStart) - SPAN_LOOKBACK);
  for (let span = spans[index]; span; span = spans[index]) {
    const [left, right] = spanPx(scale, span, horizon);
    if (left > scale.width) break;
    if (right > -OVERHANG_PX) visit(Math.max(left, -OVERHANG_PX), Math.min(right, scale.width + OVERHANG_PX), span);
    // Of those that start within the same few pixels, the last stands for all.
    const next = firstFrom(spans, toTime(scale, toPx(scale, span.start) + MIN_BAR_PX), spanStart, index + 1);
    index = Math.max(index + 1, next - 1);
  }
}

export type Hit = { run: Run; mark?: LaneMark; request?: Request };

/** The shape under `x`, or else the request, or else the run that had last started by then. */
export function hitTest(operation: Operation, scale: Scale, horizon: EpochMs, x: LanePx): Hit | undefined {
  let nearest: LaneMark | undefined;
  let distance = REACH_PX;
  for (const type of MARK_TYPES) {
    const marks = operation.marks[type] ?? [];
    const after = firstFrom(marks, toTime(scale, x - SHAPES[type].offset), markTime);
    for (const mark of [marks[after - 1], marks[after]]) {
      if (!mark || Math.abs(markPx(scale, mark) - x) > distance) continue;
      nearest = mark;
      distance = Math.abs(markPx(scale, mark) - x);
    }
  }
  let request: Request | undefined;
  forEachSpan(operation.requests, scale, horizon, (left, right, span) => {
    if (x >= left - 1 && x <= right + 1) request = span;
  });
  if (nearest && (!request || distance <= REACH_PX / 2)) return { run: nearest.run, mark: nearest };
  if (request) return { run: request.run, request };
  const started = firstFrom(operation.runs, toTime(scale, x), (run) => run.start);
  const run = shownRun(operation, started) ?? operation.runs.find((candidate) => !candidate.isPeek);
  return run && { run };
}

/** The newest of the first `count` runs, passing over a binding's look in the cache if there is any other. */
export function shownRun({ runs }: Operation, count: number = runs.length): Run | undefined {
  for (let index = count - 1; index >= 0 && index >= count - SPAN_LOOKBACK; index--) {
    if (!runs[index]?.isPeek) return runs[index];
  }
  return count === runs.length ? runs.at(-1) : undefined;
}

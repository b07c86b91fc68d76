import type { Request, Run, Span } from '../../../model/types';
import type { EpochMs } from '../../../protocol/events';
import { firstFrom, type LanePx, type Scale, toPx, toTime } from '../time/view';
import { COLUMN_PX, columnEdges } from './columns';
import type { Lane, ShapeMark, Spans } from './lane';
import { MIN_BAR_PX, SHAPE_TYPES, SHAPES, type ShapeType } from './shapes';

/** Shapes of one type closer than this are drawn as one, so a lane costs its width and not its events. */
export const MARK_STEP_PX = 6;
/** So many shapes in a row, each touching the next, make a crowd. */
const MIN_CROWD = 4;
const CROWD_GAP_PX = 11;
/** A crowd goes on for as long as every so many columns hold a mark. */
const CROWD_COLUMNS = 2;
export const MAX_CROWD_PX = 300;
const OVERHANG_PX = 20;
const REACH_PX = 6;
const BAR_REACH_PX = 4;
/** Requests of one operation can overlap, so one that began a few before the view may reach into it. */
const SPAN_LOOKBACK = 4;

const markTime = (mark: ShapeMark): EpochMs => mark.at;
const spanStart = (span: Span): EpochMs => span.start;

const markPx = (scale: Scale, mark: ShapeMark): LanePx => toPx(scale, mark.at) + SHAPES[mark.type].offset;

/** From a crowd's first shape to its last. A shape on its own is a stretch of no length. */
export type Stretch = [first: LanePx, last: LanePx];

/** The last mark of a crowd that goes on from `x`. It goes by columns, which spares it the map from times to pixels. */
function lastOfCrowd(marks: readonly ShapeMark[], index: number, scale: Scale, x: LanePx, limit: LanePx): number {
  const edges = columnEdges(scale);
  const end = Math.min(edges.length - 1, Math.floor(limit / COLUMN_PX));
  let next = index + 1;
  for (let column = Math.max(0, Math.floor(x / COLUMN_PX)) + CROWD_COLUMNS; column <= end; column += CROWD_COLUMNS) {
    const after = firstFrom(marks, edges[column] as number, markTime, next);
    if (after === next) break;
    next = after;
  }
  return next - 1;
}

/** Leaves out the shapes that lie under `covers`, which are in order. */
function stretchesOf(marks: readonly ShapeMark[], scale: Scale, covers: readonly Stretch[]): Stretch[] {
  const stretches: Stretch[] = [];
  const row: LanePx[] = [];
  const flush = (): void => {
    if (row.length >= MIN_CROWD) stretches.push([row[0] as LanePx, row.at(-1) as LanePx]);
    else for (const x of row) stretches.push([x, x]);
    row.length = 0;
  };
  let cover = 0;
  let index = firstFrom(marks, toTime(scale, -OVERHANG_PX), markTime);
  for (let mark = marks[index]; mark; mark = marks[index]) {
    const x = markPx(scale, mark);
    if (x > scale.width + OVERHANG_PX) break;
    while ((covers[cover]?.[1] ?? x) < x) cover++;
    const over = covers[cover];
    const isCovered = over && over[0] <= x;
    if (x - (row.at(-1) ?? x) > CROWD_GAP_PX || x - (row[0] ?? x) > MAX_CROWD_PX) flush();
    if (!isCovered) row.push(x);
    const { offset } = SHAPES[mark.type];
    if (!isCovered && row.length >= MIN_CROWD) {
      index = lastOfCrowd(marks, index, scale, x - offset, (row[0] as LanePx) + MAX_CROWD_PX - offset);
      row.push(markPx(scale, marks[index] as ShapeMark));
    }
    const next = (isCovered ? over[1] : (row.at(-1) as LanePx) + MARK_STEP_PX) - offset;
    index = firstFrom(marks, toTime(scale, next), markTime, index + 1);
  }
  flush();
  return stretches;
}

/** What a lane draws, bottom layer first. A crowd of filled shapes hides the layers below it. */
export function visibleStretches(marksByType: Lane['marks'], scale: Scale): [ShapeType, Stretch[]][] {
  const layers: [ShapeType, Stretch[]][] = [];
  const covers: Stretch[] = [];
  for (const type of SHAPE_TYPES.toReversed()) {
    const marks = marksByType[type];
    if (!marks?.length) continue;
    const stretches = stretchesOf(marks, scale, covers);
    layers.unshift([type, stretches]);
    if (SHAPES[type].isFilled) covers.push(...stretches.filter(([first, last]) => first < last));
    covers.sort((a, b) => a[0] - b[0]);
  }
  return layers;
}

/** A bar that is too short to see grows to the left, since its result stands on the right. */
export function spanPx(scale: Scale, span: Span, horizon: EpochMs): [left: LanePx, right: LanePx] {
  const right = toPx(scale, span.end ?? Math.max(horizon, span.start));
  return [Math.min(toPx(scale, span.start), right - MIN_BAR_PX), right];
}

export function forEachSpan<Item extends Span>(
  { items, furthest }: Spans<Item>,
  scale: Scale,
  horizon: EpochMs,
  visit: (left: LanePx, right: LanePx, span: Item) => void,
  stepPx: number = MIN_BAR_PX,
): void {
  const offer = (span: Item): boolean => {
    const [left, right] = spanPx(scale, span, horizon);
    if (left > scale.width) return false;
    if (right > -OVERHANG_PX) visit(Math.max(left, -OVERHANG_PX), Math.min(right, scale.width + OVERHANG_PX), span);
    return true;
  };
  let index = Math.max(0, firstFrom(items, toTime(scale, 0), spanStart) - SPAN_LOOKBACK);
  let longest: Item | undefined;
  for (let span = items[index]; span; span = items[index]) {
    // On a merged lane, a span that was passed over may outlast those after it.
    const passed = furthest?.[index - 1];
    if (passed && passed !== longest) offer(passed);
    longest = furthest?.[index] === span ? span : passed;
    if (!offer(span)) break;
    // Of those that start within the same few pixels, the last stands for all.
    const next = firstFrom(items, toTime(scale, toPx(scale, span.start) + stepPx), spanStart, index + 1);
    index = Math.max(index + 1, next - 1);
  }
}

export type Hit = { run: Run; mark?: ShapeMark; request?: Request };

/** The shape under `x`, or else the request, or else the run that had last started by then. */
export function hitTest(lane: Lane, scale: Scale, horizon: EpochMs, x: LanePx): Hit | undefined {
  let nearest: ShapeMark | undefined;
  let distance = REACH_PX;
  for (const type of SHAPE_TYPES) {
    const marks = lane.marks[type] ?? [];
    const after = firstFrom(marks, toTime(scale, x - SHAPES[type].offset), markTime);
    for (const mark of [marks[after - 1], marks[after]]) {
      if (!mark || Math.abs(markPx(scale, mark) - x) > distance) continue;
      nearest = mark;
      distance = Math.abs(markPx(scale, mark) - x);
    }
  }
  let request: Request | undefined;
  let gap = BAR_REACH_PX;
  forEachSpan(lane.requests, scale, horizon, (left, right, span) => {
    const away = Math.max(0, left - x, x - right);
    if (away > gap) return;
    request = span;
    gap = away;
  });
  if (nearest && (!request || gap > 1 || distance <= REACH_PX / 2)) return { run: nearest.run, mark: nearest };
  if (request) return { run: request.run, request };
  const started = firstFrom(lane.runs, toTime(scale, x), (run) => run.start);
  const run = shownRun(lane, started) ?? lane.runs.find((candidate) => !candidate.isPeek);
  return run && { run };
}

/** The newest of the first `count` runs, passing over a binding's look in the cache if there is any other. */
export function shownRun({ runs }: Pick<Lane, 'runs'>, count: number = runs.length): Run | undefined {
  for (let index = count - 1; index >= 0 && index >= count - SPAN_LOOKBACK; index--) {
    if (!runs[index]?.isPeek) return runs[index];
  }
  return count === runs.length ? runs.at(-1) : undefined;
}

/** The run that picking a row selects: its newest one in view, or else its newest. */
export function runInView(lane: Lane, scale: Scale): Run | undefined {
  const started = firstFrom(lane.runs, toTime(scale, scale.width), (run) => run.start);
  const run = shownRun(lane, started);
  return run && (run.end ?? Number.POSITIVE_INFINITY) >= toTime(scale, 0) ? run : shownRun(lane);
}

/** The lane's previous or next run, passing over peeks. */
export function runBesideOn({ runs }: Lane, run: Run, step: number): Run | undefined {
  let index = runs.indexOf(run) + step;
  while (runs[index]?.isPeek) index += step;
  return runs[index];
}

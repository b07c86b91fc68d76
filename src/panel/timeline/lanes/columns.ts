import type { EpochMs } from '../../../protocol/events';
import { firstFrom, type LanePx, type Scale, toTime } from '../time/view';
import type { ShapeMark, SpanIndex } from './lane';

export const COLUMN_PX = 4;

const edgesByScale = new WeakMap<Scale, EpochMs[]>();

/** The time at the left of each column, and at the right of the last. All the lanes of a frame share them. */
export function columnEdges(scale: Scale): readonly EpochMs[] {
  let edges = edgesByScale.get(scale);
  if (!edges) {
    edges = Array.from({ length: Math.ceil(scale.width / COLUMN_PX) + 1 }, (_, column) =>
      toTime(scale, column * COLUMN_PX),
    );
    edgesByScale.set(scale, edges);
  }
  return edges;
}

/** As `firstFrom`, for bare numbers, which is several times quicker. */
function firstTimeFrom(times: readonly EpochMs[], time: EpochMs, from: number): number {
  let [low, high] = [from, from];
  for (let stride = 1; high < times.length && (times[high] as number) < time; stride *= 2) {
    low = high + 1;
    high = Math.min(times.length, high + stride);
  }
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((times[middle] as number) < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether so many spans are in view that it is cheaper to go by columns than by spans. */
export function isDense(index: SpanIndex | undefined, scale: Scale): index is SpanIndex {
  const most = scale.width / (4 * COLUMN_PX);
  if (!index || index.starts.length <= most) return false;
  const edges = columnEdges(scale);
  const first = firstTimeFrom(index.starts, edges[0] as number, 0);
  return firstTimeFrom(index.starts, edges.at(-1) as number, first) - first > most;
}

/** Visits each column that a span touches, and says whether a refetch starts in it. */
export function forEachColumn(
  { starts, ends, refetches }: SpanIndex,
  scale: Scale,
  horizon: EpochMs,
  visit: (left: LanePx, hasRefetch: boolean) => void,
): void {
  const edges = columnEdges(scale);
  let first = firstTimeFrom(starts, edges[0] as number, 0);
  for (let column = 0; column + 1 < edges.length && (edges[column] as number) <= horizon; column++) {
    const next = firstTimeFrom(starts, edges[column + 1] as number, first);
    if (next > 0 && (ends[next - 1] as number) >= (edges[column] as number)) {
      visit(column * COLUMN_PX, (refetches[next] as number) > (refetches[first] as number));
    }
    first = next;
  }
}

const markTime = (mark: ShapeMark): EpochMs => mark.at;

export function areDense(marks: readonly ShapeMark[], scale: Scale): boolean {
  const most = scale.width / (4 * COLUMN_PX);
  if (marks.length <= most) return false;
  const edges = columnEdges(scale);
  return firstFrom(marks, edges.at(-1) as number, markTime) - firstFrom(marks, edges[0] as number, markTime) > most;
}

/** Visits each pair of columns that holds a mark. */
export function forEachMarkedColumn(
  marks: readonly ShapeMark[],
  scale: Scale,
  visit: (left: LanePx, right: LanePx) => void,
): void {
  const edges = columnEdges(scale);
  let first = firstFrom(marks, edges[0] as number, markTime);
  for (let column = 2; column < edges.length; column += 2) {
    const next = firstFrom(marks, edges[column] as number, markTime, first);
    if (next > first) visit((column - 2) * COLUMN_PX, column * COLUMN_PX);
    first = next;
  }
}

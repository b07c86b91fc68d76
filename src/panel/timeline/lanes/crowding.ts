import { firstFrom, type Scale, spanOf, toTime } from '../time/view';
import type { Lane } from './lane';

/** With less room than this for each run, the shapes that stand before and after it fall among its neighbours'. */
const ROOM_PER_RUN_PX = 40;
const MIN_CROWDED_RUNS = 12;
/** Closer in than this, the user has asked for detail. */
const MIN_CROWDED_MS_PER_PX = 2;

export function isCrowded({ runs }: Pick<Lane, 'runs'>, scale: Scale): boolean {
  const most = Math.max(MIN_CROWDED_RUNS, scale.width / ROOM_PER_RUN_PX);
  if (runs.length <= most || spanOf(scale) / scale.width < MIN_CROWDED_MS_PER_PX) return false;
  const startedBy = (x: number): number => firstFrom(runs, toTime(scale, x), (run) => run.start);
  return startedBy(scale.width) - startedBy(0) > most;
}

/**
 * The lane without the shapes that nearly every run has, so that requests, hits and faults stand out.
 * A refetch's shape would stand to the left of its own cause, so the colour of its bar says it instead.
 */
export function withoutRoutine(lane: Lane): Lane {
  const { miss, teardown, join, result, refetch, ...notable } = lane.marks;
  // A bar stands for its result, but results that stream, or that come with no request, have no bar of their own.
  const hasBarForEach = (result?.length ?? 0) <= lane.requests.items.length;
  return { ...lane, marks: hasBarForEach ? notable : { ...notable, result, refetch } };
}

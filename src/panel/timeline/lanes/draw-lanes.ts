import { isRefetch } from '../../../model/refetch';
import type { Session } from '../../../model/session';
import type { Run } from '../../../model/types';
import type { EpochMs } from '../../../protocol/events';
import { ROW_HEIGHT } from '../../ui/VirtualList';
import type { Palette } from '../canvas';
import { foldsOf, ticksOf } from '../time/ruler-marks';
import { type LanePx, type Scale, toPx } from '../time/view';
import { areDense, COLUMN_PX, forEachColumn, forEachMarkedColumn, isDense } from './columns';
import { withoutRoutine } from './crowding';
import type { Lane } from './lane';
import { forEachSpan, visibleStretches } from './lane-geometry';
import type { LaneRow } from './lane-index';
import { BAR_HEIGHT_PX, MIN_BAR_PX, SHAPES } from './shapes';
import { stamperOf } from './sprites';

const MAX_LINKS = 50;
/** A chain of diamonds would hide the requests under it, so dense cache hits are a line below them. */
const HIT_LINE = { offset: 5, height: 3 };
const MAX_FOLDS_WITH_GRID = 8;

type AddBar = (left: LanePx, right: LanePx) => void;

export interface LaneScene {
  session: Session;
  /** All rows, of which `count` from `first` are drawn. */
  rows: readonly LaneRow[];
  /** The index of the row that draws a run, or -1. */
  rowOf(run: Run): number;
  first: number;
  count: number;
  scale: Scale;
  horizon: EpochMs;
  selected?: Run;
  /** Routine shapes are left out of every lane, so that all of them read alike. */
  isCrowded: boolean;
}

/** Fills bars that touch as one. */
function fillBars(context: CanvasRenderingContext2D, top: number, height: number, bars: (add: AddBar) => void): void {
  let [start, end] = [0, 0];
  bars((left, right) => {
    if (left > end || left < start) {
      context.fillRect(start, top, end - start, height);
      [start, end] = [left, right];
    }
    end = Math.max(end, right);
  });
  context.fillRect(start, top, end - start, height);
}

function drawLifetimes(
  context: CanvasRenderingContext2D,
  { lifetimes }: Lane,
  middle: number,
  tail: LanePx,
  scene: LaneScene,
): void {
  const { scale, horizon } = scene;
  fillBars(context, middle, 1, (add) => {
    if (isDense(lifetimes.index, scale)) {
      forEachColumn(lifetimes.index, scale, Number.POSITIVE_INFINITY, (left) => add(left, left + COLUMN_PX));
      return;
    }
    forEachSpan(
      lifetimes,
      scale,
      horizon,
      (left, right, { end }) => add(Math.round(left), Math.round(end === undefined ? scale.width : right + tail)),
      MIN_BAR_PX + tail,
    );
  });
}

function drawRequests(
  context: CanvasRenderingContext2D,
  palette: Palette,
  { requests, failures }: Lane,
  [top, height]: [number, number],
  { scale, horizon, isCrowded }: LaneScene,
): void {
  const refetches: Parameters<AddBar>[] = [];
  context.fillStyle = palette(isCrowded ? 'lone-request' : 'request');
  fillBars(context, top, height, (add) => {
    const addBar = (left: LanePx, right: LanePx, isOfRefetch: boolean): void => {
      add(left, right);
      if (isOfRefetch) refetches.push([left, right]);
    };
    if (isCrowded && isDense(requests.index, scale)) {
      forEachColumn(requests.index, scale, horizon, (left, hasRefetch) => addBar(left, left + COLUMN_PX, hasRefetch));
      return;
    }
    forEachSpan(requests, scale, horizon, (left, right, { run }) =>
      addBar(Math.round(left), Math.round(right), isCrowded && isRefetch(run)),
    );
  });
  if (refetches.length) {
    context.fillStyle = palette('refetch');
    fillBars(context, top, height, (add) => {
      for (const bar of refetches) add(...bar);
    });
  }
  if (!failures.items.length) return;
  context.fillStyle = palette('failed-request');
  fillBars(context, top, height, (add) =>
    forEachSpan(failures, scale, horizon, (left, right) => add(Math.round(left), Math.round(right))),
  );
}

function drawLane(
  context: CanvasRenderingContext2D,
  palette: Palette,
  row: LaneRow,
  top: number,
  scene: LaneScene,
): void {
  const { scale, isCrowded } = scene;
  const lane = isCrowded ? withoutRoutine(row.lane) : row.lane;
  const middle = top + Math.floor(ROW_HEIGHT / 2);
  context.fillStyle = palette('lifetime');
  drawLifetimes(context, lane, middle, row.kind === 'mutation' || isCrowded ? 0 : SHAPES.teardown.offset, scene);
  // A subscription's request lasts as long as it does, and would drown its results.
  const height = row.kind === 'subscription' ? 3 : BAR_HEIGHT_PX + 1;
  drawRequests(context, palette, lane, [middle - (height - 1) / 2, height], scene);
  const { hit: hits = [], ...otherMarks } = lane.marks;
  const hasHitLine = isCrowded && areDense(hits, scale);
  if (hasHitLine) {
    context.fillStyle = palette('hit');
    fillBars(context, middle + HIT_LINE.offset, HIT_LINE.height, (add) => forEachMarkedColumn(hits, scale, add));
  }
  for (const [type, stretches] of visibleStretches(hasHitLine ? otherMarks : lane.marks, scale)) {
    const stamp = stamperOf(context, palette, type, middle);
    for (const [first, last] of stretches) stamp(first, last);
  }
}

function drawGrid(context: CanvasRenderingContext2D, palette: Palette, { session, scale, count }: LaneScene): void {
  const height = count * ROW_HEIGHT;
  const folds = foldsOf(scale);
  context.fillStyle = palette('fold');
  for (const { left, right } of folds)
    context.fillRect(Math.round(left), 0, Math.max(1, Math.round(right - left)), height);
  context.fillStyle = palette('grid');
  // Among many folds, more lines would only be taken for folds.
  const ticks = folds.length > MAX_FOLDS_WITH_GRID ? [] : ticksOf(scale, session.start ?? 0);
  for (const { x } of ticks) context.fillRect(Math.round(x), 0, 1, height);
  for (const mark of session.marks) {
    context.fillStyle = palette(mark.type === 'gap' ? 'warning' : 'accent');
    context.fillRect(Math.round(toPx(scale, mark.at)), 0, 1, height);
  }
}

function drawSelection(context: CanvasRenderingContext2D, palette: Palette, selected: Run, scene: LaneScene): void {
  const { session, rowOf, first, scale, horizon } = scene;
  const middleOf = (run: Run): number | undefined => {
    const index = rowOf(run);
    return index < 0 ? undefined : (index - first + 0.5) * ROW_HEIGHT;
  };
  const xOf = (time: EpochMs): number => Math.round(Math.max(-1e5, Math.min(1e5, toPx(scale, time)))) + 0.5;
  const middle = middleOf(selected);
  context.strokeStyle = palette('accent');
  context.lineWidth = 1;
  if (middle !== undefined) {
    // Only the shapes on show need room, and a wider box would take in the neighbours.
    const [before, after] = scene.isCrowded ? [5, 9] : [17, 15];
    const left = xOf(selected.start) - before;
    context.beginPath();
    context.roundRect(
      left,
      middle - 9,
      xOf(selected.end ?? horizon) + (scene.isCrowded && selected.requests.length ? before - 1 : after) - left,
      18,
      5,
    );
    context.stroke();
  }

  const effects = selected.effects.slice(-MAX_LINKS).map((id): [Run, Run | undefined] => [selected, session.run(id)]);
  context.strokeStyle = context.fillStyle = palette('refetch');
  context.lineWidth = 1.4;
  for (const [cause, effect] of [[session.run(selected.cause.run), selected], ...effects]) {
    const [from, to] = [cause && middleOf(cause), effect && middleOf(effect)];
    if (!effect || from === undefined || to === undefined || from === to) continue;
    const x = xOf(effect.start);
    const direction = Math.sign(to - from);
    const tip = to - direction * 5;
    context.beginPath();
    context.moveTo(x, from);
    context.lineTo(x, tip - direction * 4);
    context.stroke();
    context.beginPath();
    context.moveTo(x, tip);
    context.lineTo(x - 3.5, tip - direction * 6);
    context.lineTo(x + 3.5, tip - direction * 6);
    context.fill();
  }
}

export function drawLanes(context: CanvasRenderingContext2D, palette: Palette, scene: LaneScene): void {
  context.imageSmoothingEnabled = !Number.isInteger(devicePixelRatio);
  drawGrid(context, palette, scene);
  for (const [index, row] of scene.rows.slice(scene.first, scene.first + scene.count).entries()) {
    drawLane(context, palette, row, index * ROW_HEIGHT, scene);
  }
  if (scene.selected) drawSelection(context, palette, scene.selected, scene);
}

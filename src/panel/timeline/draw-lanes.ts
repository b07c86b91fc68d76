import type { Session } from '../../model/session';
import { MARK_TYPES, type MarkType, type Operation, type Run } from '../../model/types';
import type { EpochMs } from '../../protocol/events';
import { ROW_HEIGHT } from '../ui/VirtualList';
import type { Palette } from './canvas';
import { forEachMark, forEachSpan } from './lane-geometry';
import { BAR_HEIGHT_PX, SHAPE_STROKE_PX, SHAPES } from './shapes';
import { type Scale, ticksOf, toPx } from './view';

const SPRITE_PX = 20;
const MAX_LINKS = 50;

export interface LaneScene {
  session: Session;
  /** All rows, of which `count` from `first` are drawn. */
  rows: readonly Operation[];
  first: number;
  count: number;
  scale: Scale;
  horizon: EpochMs;
  selected?: Run;
}

const sprites = new Map<string, OffscreenCanvas>();

/** Stamping a bitmap is several times cheaper than tracing a path. */
function spriteOf(type: MarkType, palette: Palette): OffscreenCanvas {
  const { path, colour, isFilled } = SHAPES[type];
  const key = `${type} ${palette(colour)} ${devicePixelRatio}`;
  let sprite = sprites.get(key);
  if (!sprite) {
    const size = Math.round(SPRITE_PX * devicePixelRatio);
    sprite = new OffscreenCanvas(size, size);
    const context = sprite.getContext('2d') as OffscreenCanvasRenderingContext2D;
    const outline = new Path2D(path);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.translate(SPRITE_PX / 2 + 0.5, SPRITE_PX / 2 + 0.5);
    context.lineJoin = 'round';
    // A rim of the background keeps a shape legible on a bar, and beside its neighbours.
    context.strokeStyle = palette('background');
    context.lineWidth = SHAPE_STROKE_PX + 1.4;
    context.stroke(outline);
    context.fillStyle = palette(isFilled ? colour : 'background');
    context.fill(outline);
    context.strokeStyle = palette(colour);
    context.lineWidth = SHAPE_STROKE_PX;
    context.stroke(outline);
    sprites.set(key, sprite);
  }
  return sprite;
}

function drawLane(
  context: CanvasRenderingContext2D,
  palette: Palette,
  operation: Operation,
  top: number,
  scene: LaneScene,
): void {
  const { scale, horizon } = scene;
  const middle = top + Math.floor(ROW_HEIGHT / 2);
  context.fillStyle = palette('lifetime');
  forEachSpan(operation.lifetimes, scale, horizon, (left, right, { end }) => {
    const tail = operation.kind === 'mutation' ? 0 : SHAPES.teardown.offset;
    context.fillRect(left, middle, (end === undefined ? scale.width : right + tail) - left, 1);
  });
  context.fillStyle = palette('request');
  // A subscription's request lasts as long as it does, and would drown its results.
  const height = operation.kind === 'subscription' ? 3 : BAR_HEIGHT_PX + 1;
  forEachSpan(operation.requests, scale, horizon, (left, right) => {
    context.fillRect(Math.round(left), middle - (height - 1) / 2, Math.round(right) - Math.round(left), height);
  });
  for (const type of MARK_TYPES) {
    const marks = operation.marks[type];
    if (!marks?.length) continue;
    const sprite = spriteOf(type, palette);
    forEachMark(marks, scale, (x) => {
      context.drawImage(sprite, Math.round(x) - SPRITE_PX / 2, middle - SPRITE_PX / 2, SPRITE_PX, SPRITE_PX);
    });
  }
}

function drawGrid(context: CanvasRenderingContext2D, palette: Palette, { session, scale, count }: LaneScene): void {
  const height = count * ROW_HEIGHT;
  context.fillStyle = palette('grid');
  for (const { x } of ticksOf(scale, session.start ?? 0)) context.fillRect(Math.round(x), 0, 1, height);
  for (const mark of session.marks) {
    context.fillStyle = palette(mark.type === 'gap' ? 'warning' : 'accent');
    context.fillRect(Math.round(toPx(scale, mark.at)), 0, 1, height);
  }
}

function drawSelection(context: CanvasRenderingContext2D, palette: Palette, selected: Run, scene: LaneScene): void {
  const { session, rows, first, scale, horizon } = scene;
  const middleOf = (run: Run): number | undefined => {
    const index = rows.indexOf(run.operation);
    return index < 0 ? undefined : (index - first + 0.5) * ROW_HEIGHT;
  };
  const xOf = (time: EpochMs): number => Math.round(Math.max(-1e5, Math.min(1e5, toPx(scale, time)))) + 0.5;
  const middle = middleOf(selected);
  context.strokeStyle = palette('accent');
  context.lineWidth = 1;
  if (middle !== undefined) {
    const left = xOf(selected.start) - 17;
    context.beginPath();
    context.roundRect(left, middle - 9, xOf(selected.end ?? horizon) + 15 - left, 18, 5);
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
  drawGrid(context, palette, scene);
  for (const [index, operation] of scene.rows.slice(scene.first, scene.first + scene.count).entries()) {
    drawLane(context, palette, operation, index * ROW_HEIGHT, scene);
  }
  if (scene.selected) drawSelection(context, palette, scene.selected, scene);
}

import type { Palette } from '../canvas';
import type { LanePx } from '../time/view';
import { MARK_STEP_PX, MAX_CROWD_PX } from './lane-geometry';
import { SHAPE_STROKE_PX, SHAPES, type ShapeType } from './shapes';

const SPRITE_PX = 20;
const HALF = SPRITE_PX / 2;

const bitmaps = new Map<string, [one: ImageBitmap, crowd: ImageBitmap]>();

/** A shape, and its repeats as far as `length` pixels to its right. */
function paint(type: ShapeType, palette: Palette, length: number): ImageBitmap {
  const { path, colour, isFilled } = SHAPES[type];
  const toDevice = (px: number): number => Math.round(px * devicePixelRatio);
  const canvas = new OffscreenCanvas(toDevice(SPRITE_PX + length), toDevice(SPRITE_PX));
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  const outline = new Path2D(path);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.translate(HALF + 0.5, HALF + 0.5);
  context.lineJoin = 'round';
  for (let x = 0; x <= length; x += MARK_STEP_PX) {
    // A rim of the background keeps a shape legible on a bar, and beside its neighbours.
    context.strokeStyle = palette('background');
    context.lineWidth = SHAPE_STROKE_PX + 1.4;
    context.stroke(outline);
    context.fillStyle = palette(isFilled ? colour : 'background');
    context.fill(outline);
    context.strokeStyle = palette(colour);
    context.lineWidth = SHAPE_STROKE_PX;
    context.stroke(outline);
    context.translate(MARK_STEP_PX, 0);
  }
  return canvas.transferToImageBitmap();
}

/** Stamps shapes along one line. A bitmap is several times cheaper than a path, and a whole crowd takes only two. */
export function stamperOf(
  context: CanvasRenderingContext2D,
  palette: Palette,
  type: ShapeType,
  middle: number,
): (first: LanePx, last: LanePx) => void {
  const ratio = devicePixelRatio;
  const key = `${type} ${palette(SHAPES[type].colour)} ${ratio}`;
  const known = bitmaps.get(key) ?? [paint(type, palette, 0), paint(type, palette, MAX_CROWD_PX)];
  bitmaps.set(key, known);
  const [one, crowd] = known;
  const top = middle - HALF;
  return (first, last) => {
    const width = Math.round(last) - Math.round(first) + HALF;
    if (first < last) {
      context.drawImage(crowd, 0, 0, width * ratio, crowd.height, Math.round(first) - HALF, top, width, SPRITE_PX);
    }
    context.drawImage(one, Math.round(last) - HALF, top, SPRITE_PX, SPRITE_PX);
  };
}

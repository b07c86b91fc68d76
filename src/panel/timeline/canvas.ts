import { type RefObject, useLayoutEffect, useRef } from 'react';
import { useTheme } from '../state/theme';

/** Looks a theme variable up. */
export type Palette = (name: string) => string;

const colours = new Map<string, string>();

const palette: Palette = (name) => {
  const key = `${useTheme.getState().theme} ${name}`;
  if (!colours.has(key)) colours.set(key, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`));
  return colours.get(key) as string;
};

/** Draws on every render, in CSS pixels. */
export function useCanvas(
  width: number,
  height: number,
  draw: (context: CanvasRenderingContext2D, palette: Palette) => void,
): RefObject<HTMLCanvasElement | null> {
  const ref = useRef<HTMLCanvasElement>(null);
  useTheme();
  useLayoutEffect(() => {
    const canvas = ref.current;
    const context = canvas?.getContext('2d');
    if (!canvas || !context || !width || !height) return;
    const [deviceWidth, deviceHeight] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    if (canvas.width !== deviceWidth) canvas.width = deviceWidth;
    if (canvas.height !== deviceHeight) canvas.height = deviceHeight;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, width, height);
    draw(context, palette);
  });
  return ref;
}

import { type PointerEvent as ReactPointerEvent, type RefObject, useEffect, useEffectEvent } from 'react';
import type { AxisMs } from './axis';
import { pan, useViewport, zoom } from './viewport';

const ZOOM_PER_PX = 0.003;
const LINE_PX = 16;
const DRAG_FROM_PX = 4;

/**
 * React's wheel listeners are passive, and could not keep the browser from zooming the whole panel. This is a function
 * of its own because React keeps what it returns, which inside a hook would keep the first render and all of its runs.
 */
function listenForWheel(element: HTMLElement | null, onWheel: (event: WheelEvent) => void): () => void {
  element?.addEventListener('wheel', onWheel, { passive: false });
  return () => element?.removeEventListener('wheel', onWheel);
}

/** Ctrl or ⌘ with the wheel zooms, as a pinch does; sideways or with Shift it pans. Up and down is left to scrolling. */
export function useWheel(
  ref: RefObject<HTMLElement | null>,
  positionAt: (clientX: number) => AxisMs,
  { alwaysZooms = false }: { alwaysZooms?: boolean } = {},
): void {
  const onWheel = useEffectEvent((event: WheelEvent): void => {
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PX;
    const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (isSideways) pan(((event.deltaX || event.deltaY) * unit) / useViewport.getState().width);
    else if (alwaysZooms || event.ctrlKey || event.metaKey)
      zoom(Math.exp(event.deltaY * unit * ZOOM_PER_PX), positionAt(event.clientX));
    else return;
    event.preventDefault();
  });

  useEffect(() => listenForWheel(ref.current, onWheel), [ref]);
}

/** Reports a drag once it is more than a shaky click, and swallows the click that ends it. */
export function trackDrag(down: ReactPointerEvent, onDrag: (clientX: number) => void): void {
  if (down.button !== 0) return;
  const stop = new AbortController();
  const { signal } = stop;
  let isDragging = false;
  const onMove = ({ clientX, buttons }: PointerEvent): void => {
    if (!buttons) stop.abort();
    isDragging ||= Math.abs(clientX - down.clientX) >= DRAG_FROM_PX;
    if (isDragging && buttons) onDrag(clientX);
  };
  window.addEventListener('pointermove', onMove, { signal });
  window.addEventListener('click', (event) => isDragging && event.stopPropagation(), { signal, capture: true });
  for (const type of ['pointerup', 'pointercancel'])
    window.addEventListener(type, () => setTimeout(() => stop.abort()), { signal });
}

/**
 * Call on a click, to act if it turns out to be the first of a double click. The first click opens the details and
 * moves everything, so the second may land anywhere, and is kept from whatever lies there.
 */
export function onSecondClick(action: () => void): void {
  const onMouseDown = (down: MouseEvent): void => {
    if (down.detail !== 2 || down.button !== 0) return;
    down.preventDefault();
    const stop = new AbortController();
    const { signal } = stop;
    window.addEventListener('click', (click) => click.stopPropagation(), { signal, capture: true });
    const onMouseUp = (): void =>
      void setTimeout(() => {
        stop.abort();
        action();
      });
    window.addEventListener('mouseup', onMouseUp, { signal, capture: true, once: true });
  };
  window.addEventListener('mousedown', onMouseDown, { capture: true, once: true });
}

const ZOOM_STEP = 1.5;
const PAN_STEP = 0.2;

/** The keys of the browsers' own performance panels, and the usual plus and minus. Returns whether it took the key. */
export function moveViewByKey(key: string, about: AxisMs | undefined): boolean {
  if (key === 'w' || key === '+' || key === '=') zoom(1 / ZOOM_STEP, about);
  else if (key === 's' || key === '-') zoom(ZOOM_STEP, about);
  else if (key === 'a' || key === 'd') pan(key === 'a' ? -PAN_STEP : PAN_STEP);
  else return false;
  return true;
}

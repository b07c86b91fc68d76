import { useEffect, useState } from 'react';
import { create } from 'zustand';
import type { EpochMs } from '../../../protocol/events';
import { useNavigation } from '../../state/navigation';
import { useRecording } from '../../state/recording';
import { choose, useChoices } from '../choices';
import { type AxisMs, type TimeAxis, type TimeRange, TRUE_SCALE } from './axis';
import { foldedAxisOf } from './folding';
import { type AxisRange, boundsOf, clampRange, panRange, spanOf, zoomRange } from './view';

export type ViewMode =
  | { type: 'fit' }
  /** Keeps the newest events at the right edge. */
  | { type: 'follow'; span: AxisMs }
  /**
   * The user is looking elsewhere. With `resumes`, only for as long as a run is selected.
   * It starts at a time and not at a position, because late events from another source can move positions.
   */
  | { type: 'fixed'; start: EpochMs; span: AxisMs; resumes?: boolean };

const FOLLOW_SPAN_MS = 30_000;
const SETTLE_MS = 120;

export const useViewport = create<{ mode: ViewMode; width: number }>(() => ({ mode: { type: 'fit' }, width: 600 }));

export interface Viewport {
  axis: TimeAxis;
  bounds: AxisRange;
  range: AxisRange;
}

function currentViewport(): Viewport {
  const { session, horizon } = useRecording.getState();
  const { mode, width } = useViewport.getState();
  const axis = useChoices.getState().foldIdleTime ? foldedAxisOf(session, horizon) : TRUE_SCALE;
  const first = axis.toAxis(session.start ?? 0);
  const last = Math.max(first, axis.toAxis(Math.min(horizon, axis.end ?? horizon)));
  const bounds = boundsOf(first, last, width);
  if (mode.type === 'fit') return { axis, bounds, range: bounds };
  if (mode.type === 'fixed') {
    const start = axis.toAxis(mode.start);
    return { axis, bounds, range: { start, end: start + mode.span } };
  }
  const { end } = boundsOf(last - mode.span, last, width);
  return { axis, bounds, range: spanOf(bounds) <= mode.span ? bounds : { start: end - mode.span, end } };
}

export function useCurrentViewport(): Viewport {
  useViewport();
  useRecording((state) => state.revision);
  useChoices((choices) => choices.foldIdleTime);
  return currentViewport();
}

export function timesInView(): TimeRange {
  const { axis, range } = currentViewport();
  return { start: axis.toTime(range.start), end: axis.toTime(range.end) };
}

const isPicked = (mode: ViewMode): boolean => mode.type === 'fixed' && !mode.resumes;
const pickedRange = (): TimeRange | undefined => (isPicked(useViewport.getState().mode) ? timesInView() : undefined);

/** The range that the user has picked, once it has stopped moving: narrowing rows to it reads every run. */
export function usePickedRange(): TimeRange | undefined {
  const [range, setRange] = useState(pickedRange);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const stop = useViewport.subscribe(({ mode }, before) => {
      if (mode === before.mode) return;
      clearTimeout(timer);
      timer = setTimeout(() => setRange(pickedRange()), isPicked(mode) ? SETTLE_MS : 0);
    });
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, []);
  return range;
}

export const fitAll = (): void => useViewport.setState({ mode: { type: 'fit' } });

export function followLive(): void {
  const { mode } = useViewport.getState();
  useViewport.setState({
    mode: { type: 'follow', span: mode.type === 'fit' ? FOLLOW_SPAN_MS : spanOf(currentViewport().range) },
  });
}

function fix(range: AxisRange, resumes?: boolean): void {
  const start = currentViewport().axis.toTime(range.start);
  useViewport.setState({ mode: { type: 'fixed', start, span: spanOf(range), resumes } });
}

export const holdRange = (resumes?: boolean): void => fix(currentViewport().range, resumes);

export function showRange(wanted: AxisRange): void {
  const { bounds } = currentViewport();
  // Times near 2⁴⁰ carry rounding errors of a few ten-thousandths.
  if (spanOf(wanted) >= spanOf(bounds) - 0.01) fitAll();
  else fix(clampRange(wanted, bounds));
}

/** Shows these times with a little room on either side, and holds them even if they are the whole recording. */
export function showTimes({ start, end }: TimeRange): void {
  const { axis } = currentViewport();
  fix(boundsOf(axis.toAxis(start), axis.toAxis(end), useViewport.getState().width * 0.6));
}

export function zoom(factor: number, about?: AxisMs): void {
  const { range } = currentViewport();
  showRange(zoomRange(range, about ?? (range.start + range.end) / 2, factor));
}

/** By a share of the visible range. */
export function pan(share: number): void {
  const { range } = currentViewport();
  showRange(panRange(range, spanOf(range) * share));
}

export function bringIntoView(time: EpochMs): void {
  const { axis, range } = currentViewport();
  const position = axis.toAxis(time);
  if (position < range.start || position > range.end)
    showRange(panRange(range, position - (range.start + range.end) / 2));
}

/** The same times stay in view. */
export function toggleFolding(): void {
  const { start, end } = timesInView();
  choose({ foldIdleTime: !useChoices.getState().foldIdleTime });
  const { mode } = useViewport.getState();
  const { axis } = currentViewport();
  if (mode.type === 'fixed') fix({ start: axis.toAxis(start), end: axis.toAxis(end) }, mode.resumes);
}

useRecording.subscribe(({ session }, before) => {
  if (session !== before.session && useViewport.getState().mode.type === 'fixed') fitAll();
});

// A selected run must not slide away under the user.
useNavigation.subscribe(({ runId }) => {
  const { mode } = useViewport.getState();
  if (runId !== undefined && mode.type === 'follow') holdRange(true);
  else if (runId === undefined && mode.type === 'fixed' && mode.resumes) followLive();
});

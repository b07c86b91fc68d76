import { create } from 'zustand';
import type { EpochMs } from '../../protocol/events';
import { useNavigation } from '../state/navigation';
import { useRecording } from '../state/recording';
import { boundsOf, clampRange, panRange, spanOf, type TimeRange, zoomRange } from './view';

type Mode =
  | { type: 'fit' }
  /** Keeps the newest events at the right edge. */
  | { type: 'follow'; span: number }
  /** The user is looking elsewhere. With `resumes`, only for as long as a run is selected. */
  | { type: 'fixed'; range: TimeRange; resumes?: boolean };

const FOLLOW_SPAN_MS = 30_000;

export const useViewport = create<{ mode: Mode; width: number }>(() => ({ mode: { type: 'fit' }, width: 600 }));

export interface Viewport {
  bounds: TimeRange;
  range: TimeRange;
}

function currentViewport(): Viewport {
  const { session, horizon } = useRecording.getState();
  const { mode, width } = useViewport.getState();
  const bounds = boundsOf(session.start ?? 0, Math.max(horizon, session.start ?? 0), width);
  if (mode.type === 'fit') return { bounds, range: bounds };
  if (mode.type === 'fixed') return { bounds, range: mode.range };
  const { end } = boundsOf(horizon - mode.span, horizon, width);
  return { bounds, range: spanOf(bounds) <= mode.span ? bounds : { start: end - mode.span, end } };
}

export function useCurrentViewport(): Viewport {
  useViewport();
  useRecording((state) => state.revision);
  return currentViewport();
}

export const fitAll = (): void => useViewport.setState({ mode: { type: 'fit' } });

export function followLive(): void {
  const { mode } = useViewport.getState();
  useViewport.setState({
    mode: { type: 'follow', span: mode.type === 'fit' ? FOLLOW_SPAN_MS : spanOf(currentViewport().range) },
  });
}

export const holdRange = (resumes?: boolean): void =>
  useViewport.setState({ mode: { type: 'fixed', range: currentViewport().range, resumes } });

export function showRange(wanted: TimeRange): void {
  const { bounds } = currentViewport();
  // Times near 2⁴⁰ carry rounding errors of a few ten-thousandths.
  if (spanOf(wanted) >= spanOf(bounds) - 0.01) fitAll();
  else useViewport.setState({ mode: { type: 'fixed', range: clampRange(wanted, bounds) } });
}

export function zoom(factor: number, about?: EpochMs): void {
  const { range } = currentViewport();
  showRange(zoomRange(range, about ?? (range.start + range.end) / 2, factor));
}

/** By a share of the visible range. */
export function pan(share: number): void {
  const { range } = currentViewport();
  showRange(panRange(range, spanOf(range) * share));
}

export function bringIntoView(time: EpochMs): void {
  const { range } = currentViewport();
  if (time < range.start || time > range.end) showRange(panRange(range, time - (range.start + range.end) / 2));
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

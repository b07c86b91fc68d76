import { MARK_TYPES, type MarkType } from '../../../model/types';

export type ShapeType = MarkType | 'failed';

/** In drawing order. */
export const SHAPE_TYPES: readonly ShapeType[] = [...MARK_TYPES, 'failed'];

export interface Shape {
  label: string;
  /** An SVG path about the origin, within 7 pixels of it. */
  path: string;
  /** The name of a theme variable. */
  colour: string;
  isFilled?: boolean;
  /** What starts a run stands left of its instant and what ends it right, so that a short run still reads in order. */
  offset: number;
}

const DISC = 'M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0';
const DIAMOND = 'M0-4L4 0L0 4L-4 0z';

export const SHAPES: Record<ShapeType, Shape> = {
  result: { label: 'Result', path: DISC, colour: 'result', isFilled: true, offset: 4 },
  hit: { label: 'Cache hit', path: DIAMOND, colour: 'hit', isFilled: true, offset: 4 },
  partial: { label: 'Partial cache hit', path: `${DIAMOND}M-1-3V3M-2.2-1.5v3`, colour: 'warning', offset: 4 },
  miss: { label: 'Cache miss', path: 'M0-3.5L3.5 0L0 3.5L-3.5 0z', colour: 'muted', offset: -8 },
  refetch: { label: 'Refetch', path: 'M3.5 1.5A3.8 3.8 0 1 1 3.2-2M3.8-5v3.3H.5', colour: 'refetch', offset: -10 },
  reread: {
    label: 'Graphcache re-read',
    path: 'M-3.5-3.5L0 0l-3.5 3.5M.5-3.5L4 0L.5 3.5',
    colour: 'refetch',
    offset: -6,
  },
  error: { label: 'Error', path: 'M0-4L4.5 4h-9z', colour: 'error', isFilled: true, offset: 5 },
  retry: { label: 'Retry', path: 'M-4-3.5h8L0 4z', colour: 'warning', offset: 5 },
  failed: { label: 'Failed attempt', path: 'M-2-9l4 4M2-9l-4 4', colour: 'error', offset: -2 },
  custom: { label: 'Custom event', path: 'M-2.5-2.5h5v5h-5z', colour: 'text', offset: 0 },
  join: { label: 'Call joined a run', path: 'M-2.5-6.5h5M0-9v5', colour: 'muted', offset: 0 },
  teardown: { label: 'Teardown', path: 'M0-5V5', colour: 'muted', offset: 11 },
  abort: { label: 'Abort', path: 'M-3.5-3.5l7 7M3.5-3.5l-7 7', colour: 'warning', offset: 5 },
};

export const SHAPE_STROKE_PX = 1.4;
export const BAR_HEIGHT_PX = 8;
/** However short a request was, and however long the recording is. */
export const MIN_BAR_PX = 4;

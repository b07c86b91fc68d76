import type { LaneMark, Request, Run, Span } from '../../../model/types';
import type { ShapeType } from './shapes';

export interface ShapeMark extends Omit<LaneMark, 'type'> {
  type: ShapeType;
}

/** A list of spans as bare numbers, from which a dense lane is drawn without touching the spans themselves. */
export interface SpanIndex {
  starts: readonly number[];
  /** The latest end among the spans up to each index. An open span never ends. */
  ends: readonly number[];
  /** How many of the spans before each index belong to refetches. */
  refetches: readonly number[];
}

export interface Spans<Item extends Span> {
  /** In the order in which they start. */
  items: readonly Item[];
  /** For each index, the span that ends last among those up to it. Only a merged lane needs it. */
  furthest?: readonly Item[];
  index?: SpanIndex;
}

/** What one row draws: of one operation, or of all the operations of a document. Every list is in time order. */
export interface Lane {
  runs: readonly Run[];
  lifetimes: Spans<Span>;
  requests: Spans<Request>;
  /** The requests that failed and were tried again. */
  failures: Spans<Request>;
  marks: Partial<Record<ShapeType, readonly ShapeMark[]>>;
}

/** A run's last request needs no such mark, because its failure is the run's own error. */
export function isFailedAttempt(request: Request): boolean {
  const { answer, response, run } = request;
  const hasFailed = answer?.name === 'fetchError' || answer?.error !== undefined || (response?.status ?? 0) >= 400;
  return hasFailed && run.requests.at(-1) !== request;
}

import type { LensEvent } from '../protocol/events';
import { TEXT_FIELDS } from '../protocol/pack';
import { MARK_TYPES, type Operation, type Run } from './types';

export interface Retention {
  maxEvents: number;
  maxChars: number;
}

export const DEFAULT_RETENTION: Retention = { maxEvents: 200_000, maxChars: 256_000_000 };
export const KEEP_EVERYTHING: Retention = { maxEvents: Number.POSITIVE_INFINITY, maxChars: Number.POSITIVE_INFINITY };

/** The share of a limit that is left after trimming, so that trimming is rare. */
export const TRIM_TO = 0.9;

/** The text that an event adds. A result that repeats the one before it shares its text. */
export function charsOf(event: LensEvent, run: Run | undefined): number {
  const fields = event as Partial<Record<(typeof TEXT_FIELDS)[number], string>>;
  let chars = event.type === 'operation' ? event.run.variables.length : 0;
  for (const field of TEXT_FIELDS) chars += fields[field]?.length ?? 0;
  if (!run || fields.data === undefined) return chars;
  const earlier = run.events.at(-2) as typeof fields | undefined;
  const { lastResult } = run.operation;
  const known = lastResult?.event === event ? lastResult.previous?.data : lastResult?.event.data;
  return fields.data === earlier?.data || fields.data === known ? chars - fields.data.length : chars;
}

/** Removes dropped events from an operation. Returns the runs that have none left. */
export function trimOperation(operation: Operation, dropped: ReadonlySet<LensEvent>): Run[] {
  const isKept = ({ event }: { event: LensEvent }): boolean => !dropped.has(event);
  for (const run of operation.runs) {
    if (!dropped.has(run.events[0] as LensEvent)) continue;
    run.events = run.events.filter((event) => !dropped.has(event));
    run.results = run.results.filter(isKept);
    run.isIncomplete = true;
  }
  const emptied = operation.runs.filter((run) => !run.events.length);
  const hasEvents = ({ run }: { run: Run }): boolean => run.events.length > 0;
  operation.runs = operation.runs.filter((run) => run.events.length);
  operation.requests = operation.requests.filter(hasEvents);
  const [first] = operation.runs;
  operation.lifetimes = operation.lifetimes.filter((span) => first && (span.end ?? first.start) >= first.start);
  for (const lifetime of operation.lifetimes) if (first && !hasEvents(lifetime)) lifetime.run = first;
  for (const type of MARK_TYPES) operation.marks[type] &&= operation.marks[type].filter(isKept);
  return emptied;
}

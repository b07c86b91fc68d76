import type { LensEvent, RunInfo } from './events';

/**
 * The first release counts an event of an unknown type as lost, and draws a run's unknown debug events as those of a
 * custom exchange. But it passes over a debug event that has no run, and over unknown fields. So whatever is new to it
 * is written as such an event, with the true type in `wraps` and the run in `about`.
 */
export const isNewToFirstRelease = (event: LensEvent): boolean =>
  event.type === 'debug'
    ? /^graphcache(?!(Write|Miss)$)[A-Z]/.test(event.name)
    : event.type === 'route' || event.type === 'thrown';

type Row = Record<string, unknown>;

export function wrapRow(row: Row): void {
  if (row.type !== 'debug') Object.assign(row, { name: row.type, message: '', source: 'urql-lens' });
  row.client ??= (row.run as RunInfo).client;
  Object.assign(row, { type: 'debug', wraps: row.type, run: undefined, about: row.run });
}

/** A type from a later release stays wrapped, and so is passed over here too. */
export function unwrapRow(row: Row, isKnown: (type: string) => boolean): void {
  if (row.type !== 'debug' || typeof row.wraps !== 'string' || !isKnown(row.wraps)) return;
  row.type = row.wraps;
  if (row.about !== undefined) row.run = row.about;
}

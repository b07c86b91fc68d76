import { type DocumentRow, tableByDocument } from '../model/by-document';
import type { Session } from '../model/session';
import { formatDuration, formatSize } from '../model/wording/format';
import { plural } from '../model/wording/words';
import { formatCount } from './labels';
import { type Block, type Column, table } from './layout';

const NOTHING = '-';

const numeric = (title: string, pick: (row: DocumentRow) => number | undefined, format = formatCount) => ({
  title,
  isNumber: true,
  cell(row: DocumentRow): string {
    const value = pick(row);
    return value === undefined ? NOTHING : format(value);
  },
});

const COLUMNS: Column<DocumentRow>[] = [
  { title: 'Document', isElastic: true, cell: ({ kind, label }) => `${kind.charAt(0).toUpperCase()} ${label}` },
  numeric('Runs', (row) => row.runs),
  numeric('Requests', (row) => row.requests),
  numeric(
    'From cache',
    (row) => row.cacheShare,
    (share) => `${Math.round(100 * share)}%`,
  ),
  numeric('Errors', (row) => row.errors),
  numeric('Size', (row) => row.bytes, formatSize),
  numeric('Median', (row) => row.medianMs, formatDuration),
  numeric('Slowest', (row) => row.slowestMs, formatDuration),
  numeric('Unchanged', (row) => row.unchangedRefetches),
];

/** The table by document, with the most requests first. */
export function documentLines(session: Session, maxLines: number): Block {
  const rows = tableByDocument(session.runs);
  if (!rows.length) return [];
  const shown = rows.slice(0, maxLines - 3);
  return [
    ...table(COLUMNS, shown),
    ...(shown.length < rows.length ? [`  and ${plural(rows.length - shown.length, 'more document')}`] : []),
    ...(shown.some((row) => row.unchangedRefetches) ? ['  Unchanged counts the refetches that changed nothing.'] : []),
  ];
}

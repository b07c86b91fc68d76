import { type ReactNode, useState } from 'react';
import { type DocumentRow, DocumentTable } from '../../../model/by-document';
import type { DocumentInfo } from '../../../model/documents';
import { formatDuration, formatSize } from '../../../model/wording/format';
import { KindBadge } from '../../parts/run-labels';
import { VirtualList } from '../../ui/VirtualList';
import { choose, useChoices } from '../choices';
import { showRunsOf, useDetour } from '../frame';
import { BackButton, NoRows } from '../row-parts';
import type { Arrangement } from '../sieve';
import { onSecondClick } from '../time/gestures';
import { usePickedRange } from '../time/viewport';
import { useArranged } from '../use-arranged';
import { type Column, compareKeys, renderCells, SortableHead } from './columns';
import { RunList } from './RunList';

const NOTHING = <span className="muted">–</span>;

/** A column of figures, in which a row may have none. */
function figures(
  column: Pick<Column<DocumentRow>, 'id' | 'title' | 'hint'>,
  read: (row: DocumentRow) => number | undefined,
  format: (value: number) => ReactNode = (value) => value.toLocaleString('en-US'),
): Column<DocumentRow> {
  const render = (row: DocumentRow): ReactNode => {
    const value = read(row);
    return (
      <>
        <span className="visually-hidden">{column.title}</span>
        {value === undefined ? NOTHING : format(value)}
      </>
    );
  };
  return { ...column, startsDescending: true, sortKey: (row) => read(row) ?? -1, render };
}

const flagged =
  (className: string) =>
  (count: number): ReactNode => <span className={count ? className : 'muted'}>{count.toLocaleString('en-US')}</span>;

const WAITED = 'of the runs that waited for the server';

const COLUMNS: Column<DocumentRow>[] = [
  {
    id: 'name',
    title: 'Document',
    sortKey: ({ label }) => label.toLowerCase(),
    render: ({ kind, label }) => (
      <>
        <KindBadge kind={kind} />
        <span className="ellipsis document-name">{label}</span>
      </>
    ),
  },
  figures({ id: 'runs', title: 'Runs' }, (row) => row.runs),
  figures({ id: 'requests', title: 'Requests' }, (row) => row.requests),
  figures(
    { id: 'share', title: 'From cache', hint: 'Of the runs that read the cache, the share that it answered in full' },
    (row) => row.cacheShare,
    (share) => `${Math.round(share * 100)}%`,
  ),
  figures(
    { id: 'errors', title: 'Errors', hint: 'Runs that ended with an error' },
    (row) => row.errors,
    flagged('text-error'),
  ),
  figures(
    { id: 'bytes', title: 'Size', hint: 'All the data that came from the server, as JSON' },
    (row) => row.bytes,
    formatSize,
  ),
  figures({ id: 'median', title: 'Median', hint: `The median time ${WAITED}` }, (row) => row.medianMs, formatDuration),
  figures(
    { id: 'slowest', title: 'Slowest', hint: `The longest time ${WAITED}` },
    (row) => row.slowestMs,
    formatDuration,
  ),
  figures(
    {
      id: 'unchanged',
      title: 'Unchanged refetches',
      hint: 'Refetches that brought the data which the app already had',
    },
    (row) => row.unchangedRefetches,
    flagged('text-warning'),
  ),
];

function arrange(): Arrangement & { table: DocumentTable } {
  const table = new DocumentTable();
  return { table, update: (run, verdict) => table.update(run, verdict.run) };
}

/** Where the time and the requests go: a row for each document, which leads to its runs. */
export function DocumentsView(): ReactNode {
  const range = usePickedRange();
  const table = useArranged(arrange, { range })?.table;
  const sort = useChoices((choices) => choices.documentSort);
  const opened = useDetour((state) => state.document);
  const [picked, setPicked] = useState<DocumentInfo | undefined>(opened);
  if (opened) {
    return (
      <>
        <div className="table-head detour-head">
          <BackButton>All documents</BackButton>
          <span className="ellipsis frame-title">Runs of {opened.label}</span>
        </div>
        <RunList key={opened.text} document={opened} />
      </>
    );
  }
  if (!table) return null;
  const { sortKey } = COLUMNS.find(({ id }) => id === sort.id) ?? (COLUMNS[0] as Column<DocumentRow>);
  const rows = table.rows().sort((a, b) => sort.direction * compareKeys(sortKey(a), sortKey(b)));
  if (!rows.length) return <NoRows isInRange={!!range} />;

  return (
    <div className="documents">
      <div className="column">
        <SortableHead columns={COLUMNS} sort={sort} onSort={(documentSort) => choose({ documentSort })} />
        <VirtualList
          label="Documents"
          isStriped
          items={rows}
          keyOf={(row) => rows.indexOf(row)}
          selected={rows.findIndex(({ document }) => document === picked)}
          onSelect={({ document }) => setPicked(document)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || !picked) return;
            event.preventDefault();
            showRunsOf(picked);
          }}
          rowAttributes={({ document, label }) => ({
            'data-testid': 'document-row',
            title: `Show the runs of ${label}`,
            onClick() {
              setPicked(document);
              showRunsOf(document);
              // The second half of a double click would select whichever run came to lie under the pointer.
              onSecondClick(() => {});
            },
          })}
          renderRow={(row) => renderCells(COLUMNS, row)}
        />
      </div>
    </div>
  );
}

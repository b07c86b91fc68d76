import type { ReactNode } from 'react';

export interface Sort {
  id: string;
  direction: 1 | -1;
}

export type SortKey = string | number;

export interface Column<Row> {
  id: string;
  title: string;
  /** Says what the title has no room for. */
  hint?: string;
  /** The largest comes first when the column is picked. */
  startsDescending?: boolean;
  sortKey(row: Row): SortKey;
  render?(row: Row): ReactNode;
}

export const compareKeys = (a: SortKey, b: SortKey): number => (a < b ? -1 : a > b ? 1 : 0);

interface HeadProps<Row> {
  columns: readonly Column<Row>[];
  sort: Sort;
  onSort(sort: Sort): void;
}

export function SortableHead<Row>({ columns, sort, onSort }: HeadProps<Row>): ReactNode {
  return (
    <div className="table-head">
      {columns.map(({ id, title, hint, startsDescending }) => {
        const isSorted = id === sort.id;
        const isDescendingNext = isSorted ? sort.direction > 0 : startsDescending;
        return (
          <button
            key={id}
            type="button"
            className={`cell ${id}`}
            title={hint}
            aria-label={`Sort by ${title}${isSorted ? `, now ${sort.direction > 0 ? 'ascending' : 'descending'}` : ''}`}
            onClick={() => onSort({ id, direction: isDescendingNext ? -1 : 1 })}
          >
            {title}
            {isSorted && <span className="sort-arrow">{sort.direction > 0 ? '▲' : '▼'}</span>}
          </button>
        );
      })}
    </div>
  );
}

export const renderCells = <Row,>(columns: readonly Column<Row>[], row: Row): ReactNode =>
  columns.map(({ id, sortKey, render = sortKey }) => (
    <span key={id} className={`cell ${id}`}>
      {render(row)}
    </span>
  ));

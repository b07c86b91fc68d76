import { type ReactNode, useMemo, useState } from 'react';
import type { Run } from '../../model/types';
import { formatDuration, formatSize } from '../../model/wording/format';
import { stateLabel } from '../../model/wording/run-words';
import { OperationName, StateLabel } from '../parts/run-labels';
import { selectRun, useNavigation, useSelectedRun } from '../state/navigation';
import { useSession } from '../state/recording';
import { VirtualList } from '../ui/VirtualList';
import { useViewport } from './viewport';

interface Column {
  id: string;
  title: string;
  sortKey(run: Run): string | number;
  render?(run: Run, origin: number): ReactNode;
}

const sizeOf = (run: Run): number => run.results.at(-1)?.event.data?.length ?? 0;

const COLUMNS: Column[] = [
  {
    id: 'name',
    title: 'Operation',
    sortKey: (run) => run.operation.label,
    render: (run) => <OperationName operation={run.operation} />,
  },
  { id: 'state', title: 'State', sortKey: stateLabel, render: (run) => <StateLabel run={run} /> },
  { id: 'cause', title: 'Cause', sortKey: (run) => run.cause.type },
  { id: 'cache', title: 'Cache', sortKey: (run) => (run.cache === 'none' ? '' : run.cache) },
  { id: 'policy', title: 'Policy', sortKey: (run) => (run.operation.kind === 'query' ? run.info.policy : '') },
  { id: 'requests', title: 'Requests', sortKey: (run) => run.requests.length },
  { id: 'size', title: 'Size', sortKey: sizeOf, render: (run) => (sizeOf(run) ? formatSize(sizeOf(run)) : '') },
  {
    id: 'start',
    title: 'Start',
    sortKey: (run) => run.start,
    render: (run, origin) => formatDuration(run.start - origin),
  },
  {
    id: 'time',
    title: 'Time',
    sortKey: (run) => (run.end ?? Number.POSITIVE_INFINITY) - run.start,
    render: (run) => (run.end === undefined ? 'pending' : formatDuration(run.end - run.start)),
  },
];

function sortRuns(runs: readonly Run[], { sortKey }: Column, direction: number): Run[] {
  const keyed = runs.map((run) => ({ run, key: sortKey(run) }));
  return keyed.sort((a, b) => (a.key < b.key ? -direction : a.key > b.key ? direction : 0)).map(({ run }) => run);
}

/** Every run on a row of its own. A range picked in the overview narrows it. */
export function RunList({ runs }: { runs: readonly Run[] }): ReactNode {
  const origin = useSession().start ?? 0;
  const selected = useSelectedRun();
  const reveals = useNavigation((state) => state.reveals);
  const range = useViewport(({ mode }) => (mode.type === 'fixed' && !mode.resumes ? mode.range : undefined));
  const [sort, setSort] = useState({ id: 'start', direction: 1 });
  const rows = useMemo(() => {
    const inRange = range
      ? runs.filter((run) => run.start <= range.end && (run.end ?? range.end) >= range.start)
      : runs;
    return sortRuns(inRange, COLUMNS.find(({ id }) => id === sort.id) as Column, sort.direction);
  }, [runs, range, sort]);
  const selectedRow = selected ? rows.indexOf(selected) : -1;

  return (
    <div className="column run-list">
      <div className="table-head">
        {COLUMNS.map(({ id, title }) => (
          <button
            key={id}
            type="button"
            className={`cell ${id}`}
            aria-label={`Sort by ${title}${id === sort.id ? `, now ${sort.direction > 0 ? 'ascending' : 'descending'}` : ''}`}
            onClick={() => setSort({ id, direction: id === sort.id ? -sort.direction : 1 })}
          >
            {title}
            {id === sort.id && <span className="sort-arrow">{sort.direction > 0 ? '▲' : '▼'}</span>}
          </button>
        ))}
      </div>
      <VirtualList
        key={`${sort.id} ${sort.direction}`}
        label="Runs"
        isStriped
        items={rows}
        keyOf={(run) => run.id}
        selected={selectedRow}
        revealKey={`${reveals} ${selectedRow < 0}`}
        followsEnd={!selected && sort.id === 'start' && sort.direction > 0}
        onSelect={(run) => selectRun(run)}
        rowAttributes={(run) => ({
          'data-testid': 'run-row',
          className: run.isPeek ? 'muted' : '',
        })}
        renderRow={(run) =>
          COLUMNS.map(({ id, sortKey, render = sortKey }) => (
            <span key={id} className={`cell ${id}`}>
              {render(run, origin)}
            </span>
          ))
        }
      />
    </div>
  );
}

import { type ReactNode, useCallback, useState } from 'react';
import type { DocumentInfo } from '../../../model/documents';
import { SortedList } from '../../../model/sorted-list';
import type { Run } from '../../../model/types';
import { formatDuration, formatSize } from '../../../model/wording/format';
import { formatOffset } from '../../../model/wording/offsets';
import { stateLabel } from '../../../model/wording/run-words';
import { StateLabel } from '../../parts/run-labels';
import { selectRun, useNavigation, useSelectedRun } from '../../state/navigation';
import { useRecording } from '../../state/recording';
import { VirtualList } from '../../ui/VirtualList';
import type { Verdict } from '../filter';
import { frameSelection } from '../frame';
import { NoRows, OperationLabel } from '../row-parts';
import type { Arrangement } from '../sieve';
import { onSecondClick } from '../time/gestures';
import { usePickedRange } from '../time/viewport';
import { useArranged } from '../use-arranged';
import { type Column, compareKeys, renderCells, type Sort, SortableHead, type SortKey } from './columns';

const sizeOf = (run: Run): number => run.results.at(-1)?.event.data?.length ?? 0;

const COLUMNS: Column<Run>[] = [
  {
    id: 'name',
    title: 'Operation',
    sortKey: (run) => run.operation.label,
    render: (run) => <OperationLabel operation={run.operation} />,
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
    hint: 'Minutes and seconds since the recording began',
    sortKey: (run) => run.start,
    render: (run) => formatOffset(run.start - (useRecording.getState().session.start ?? 0)),
  },
  {
    id: 'time',
    title: 'Time',
    sortKey: (run) => (run.end ?? Number.POSITIVE_INFINITY) - run.start,
    render: (run) => (run.end === undefined ? 'pending' : formatDuration(run.end - run.start)),
  },
];

/** A run with the key that it was sorted by, since the run itself goes on changing. */
interface Entry {
  run: Run;
  key: SortKey;
}

class SortedRuns implements Arrangement {
  readonly list: SortedList<Entry>;

  private readonly entries = new Map<Run, Entry>();
  private readonly column: Column<Run>;

  constructor(readonly sort: Sort) {
    this.column = COLUMNS.find(({ id }) => id === sort.id) as Column<Run>;
    this.list = new SortedList((a, b) => sort.direction * compareKeys(a.key, b.key) || a.run.id - b.run.id);
  }

  update(run: Run, verdict: Verdict): void {
    const before = this.entries.get(run);
    const key = verdict.run ? this.column.sortKey(run) : undefined;
    if (before?.key === key) return;
    if (before) this.list.remove(before);
    if (key === undefined) return void this.entries.delete(run);
    const entry = { run, key };
    this.entries.set(run, entry);
    this.list.add(entry);
  }

  indexOf(run: Run | undefined): number {
    const entry = run && this.entries.get(run);
    return entry ? this.list.indexOf(entry) : -1;
  }
}

/** Every run on a row of its own, or those of one document. A range picked in the overview narrows it. */
export function RunList({ document }: { document?: DocumentInfo }): ReactNode {
  const selected = useSelectedRun();
  const reveals = useNavigation((state) => state.reveals);
  const range = usePickedRange();
  const [wantedSort, setSort] = useState<Sort>({ id: 'start', direction: 1 });
  const arrange = useCallback(() => new SortedRuns(wantedSort), [wantedSort]);
  const runs = useArranged(arrange, { range, document });
  if (!runs) return null;
  if (!runs.list.size) return <NoRows isInRange={!!range} />;
  const { sort } = runs;
  const selectedRow = runs.indexOf(selected);

  return (
    <div className="column run-list">
      <SortableHead columns={COLUMNS} sort={wantedSort} onSort={setSort} />
      <VirtualList
        key={`${sort.id} ${sort.direction}`}
        label="Runs"
        isStriped
        items={runs.list.items}
        keyOf={({ run }) => run.id}
        selected={selectedRow}
        revealKey={`${reveals} ${selectedRow < 0}`}
        followsEnd={!selected && sort.id === 'start' && sort.direction > 0}
        onSelect={({ run }) => selectRun(run)}
        rowAttributes={({ run }) => ({
          'data-testid': 'run-row',
          className: run.isPeek ? 'muted' : '',
          onClick() {
            selectRun(run);
            onSecondClick(frameSelection);
          },
        })}
        renderRow={({ run }) => renderCells(COLUMNS, run)}
      />
    </div>
  );
}

import { useMemo } from 'react';
import { create } from 'zustand';
import type { Session } from '../../../model/session';
import type { Finding, Run } from '../../../model/types';
import { useRecording } from '../../state/recording';
import { useChoices } from '../choices';
import { useDetour } from '../frame';
import type { Lane } from './lane';
import type { GroupRow, LaneIndex, LaneRow } from './lane-index';

/** The keys of the open groups. They outlast a change of filter or of tab. */
const useOpenGroups = create<{ keys: ReadonlySet<string> }>(() => ({ keys: new Set() }));

export function toggleGroup({ key }: GroupRow): void {
  const keys = new Set(useOpenGroups.getState().keys);
  if (!keys.delete(key)) keys.add(key);
  useOpenGroups.setState({ keys });
}

useRecording.subscribe(({ file }, before) => {
  if (file !== before.file) useOpenGroups.setState({ keys: new Set() });
});

export interface LaneRows {
  rows: readonly LaneRow[];
  isGrouped: boolean;
  /** Those that decide whether the view is crowded. */
  busiestLanes: Pick<Lane, 'runs'>[];
  isOpen(row: LaneRow): boolean;
  /** The index of the innermost row on show that draws a run, or -1. */
  rowOf(run: Run): number;
}

export function useLaneRows(index: LaneIndex): LaneRows {
  const frame = useDetour((state) => state.frame);
  const isGrouped = useChoices((choices) => choices.groupByDocument) && !frame;
  const { keys } = useOpenGroups();
  // biome-ignore lint/correctness/useExhaustiveDependencies: the index changes in place, and its version says when.
  return useMemo(() => {
    const framed = frame?.operations.flatMap((operation) => index.rowOf(operation) ?? []);
    const rows: readonly LaneRow[] = framed ?? (isGrouped ? index.groupedRows(keys) : index.operationRows);
    return {
      rows,
      isGrouped,
      busiestLanes: framed?.map(({ operation }) => operation) ?? index.documentLanes,
      isOpen: (row) => keys.has(row.key),
      rowOf({ operation }) {
        const row = index.rowOf(operation);
        if (!row || (!row.isShown && !frame)) return -1;
        const isMerged = isGrouped && row.group.members.size > 1 && !keys.has(row.group.key);
        return rows.indexOf(isMerged ? row.group : row);
      },
    };
  }, [index, index.version, frame, isGrouped, keys]);
}

export function useFindingsByGroup(session: Session, index: LaneIndex): Map<LaneRow, Set<Finding>> {
  // biome-ignore lint/correctness/useExhaustiveDependencies: the findings and the rows change in place.
  return useMemo(() => {
    const byGroup = new Map<LaneRow, Set<Finding>>();
    for (const finding of session.findings.all) {
      for (const id of finding.runs) {
        const run = session.run(id);
        const row = run && index.rowOf(run.operation);
        if (row?.isShown) byGroup.set(row.group, (byGroup.get(row.group) ?? new Set<Finding>()).add(finding));
      }
    }
    return byGroup;
  }, [session, session.findings.revision, index, index.operationRows.length]);
}

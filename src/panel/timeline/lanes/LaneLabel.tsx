import { memo, type ReactNode } from 'react';
import type { Session } from '../../../model/session';
import type { Finding, Operation, Run } from '../../../model/types';
import { formatDuration } from '../../../model/wording/format';
import { plural } from '../../../model/wording/words';
import { OperationName, StateLabel } from '../../parts/run-labels';
import { OriginBadge, Twisty } from '../row-parts';
import { originOf, sourceNameOf, useLabelled } from '../use-labelled';
import type { Lane } from './lane';
import { shownRun } from './lane-geometry';
import { GroupRow, type LaneRow, OperationRow } from './lane-index';
import { SHAPE_TYPES, SHAPES } from './shapes';

/** What the lane draws, in words. */
function describeLane({ marks, requests }: Lane): string {
  const counts = SHAPE_TYPES.flatMap((type) =>
    marks[type]?.length ? `${SHAPES[type].label}: ${marks[type].length}` : [],
  );
  return [plural(requests.items.length, 'request'), ...counts].join(', ');
}

/** Where a row stands: among the documents, under its group, in a flat list, or around the selection. */
export type RowPlace = 'top' | 'child' | 'flat' | 'frame';

interface Props {
  session: Session;
  row: LaneRow;
  place: RowPlace;
  isOpen: boolean;
  /** The run whose variables and state the label gives, if not the newest. */
  run: Run | undefined;
  /** Those of a group's operations. */
  findings: Set<Finding> | undefined;
  /** Rows change in place, and this says when. */
  version: string;
}

function originFor({ session, row, place }: Props, { client }: Operation): string | undefined {
  if (row instanceof GroupRow) return row.hasSeveralClients ? sourceNameOf(session, client) : originOf(session, client);
  if (place === 'child') return row.group.hasSeveralClients ? client.label : undefined;
  return originOf(session, client);
}

function GroupSize({ row, isOpen }: { row: GroupRow; isOpen: boolean }): ReactNode {
  const { size } = row.members;
  const what = row.hasSeveralClients ? 'with other variables or on other clients' : 'with other variables';
  if (isOpen) return null;
  return (
    <span className="badge" data-toggles title={`${plural(size - 1, 'more operation')}, ${what}. Click to list them.`}>
      +{size - 1}
    </span>
  );
}

/** A row's cells. They are apart from the lanes, so that a pan or a zoom does not render them again. */
export const LaneLabel = memo(function LaneLabel(props: Props): ReactNode {
  const { row, place, isOpen, findings } = props;
  const { lane, totals } = row;
  const run = props.run ?? shownRun(lane);
  const operation = row instanceof OperationRow ? row.operation : (run?.operation ?? row.first);
  const labelled = useLabelled(operation);
  const isGroup = row instanceof GroupRow;
  const hasErrorCount = place !== 'frame' && totals.errors > 0 && totals.runs > 1;
  // Most runs end with data, and saying so on every row would only hide the others.
  const isPlain =
    run?.state === 'data' || (isGroup && run?.end !== undefined) || (hasErrorCount && run?.end !== undefined);
  return (
    <>
      {/* biome-ignore lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive: virtual rows are no table, and the list keeps the focus. */}
      <span className={`lane-label ${place}`} role="gridcell">
        {(place === 'top' || place === 'child') && <Twisty isOpen={isGroup ? isOpen : undefined} />}
        <OperationName
          operation={isGroup ? { ...labelled, findings, variables: isOpen ? '{}' : labelled.variables } : labelled}
        />
        {isGroup && <GroupSize row={row} isOpen={isOpen} />}
        <span className="spacer" />
        <OriginBadge name={originFor(props, operation)} />
        {run && (
          <span className={isPlain ? 'visually-hidden' : undefined}>
            <StateLabel run={run} />
          </span>
        )}
        {place === 'frame' ? (
          <span className="count took">{run?.end !== undefined && formatDuration(run.end - run.start)}</span>
        ) : (
          <>
            {' '}
            {hasErrorCount && <span className="error-count text-error">{plural(totals.errors, 'error')}</span>}
            <span className="count runs" title={plural(totals.runs, 'run')}>
              {totals.runs}
            </span>
            <span className="count requests" title={plural(totals.requests, 'request')}>
              {totals.requests}
            </span>
          </>
        )}
      </span>
      {/* biome-ignore lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive: as above. */}
      <span className="lane" data-testid="lane" role="gridcell" aria-label={describeLane(lane)} />
    </>
  );
});

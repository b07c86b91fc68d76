import { type ReactNode, useMemo } from 'react';
import { isActive } from '../../model/document-cache';
import { existsAt } from '../../model/entities/entity-table';
import { keyLabel } from '../../model/entities/labels';
import type { Entity } from '../../model/entities/types';
import { VariablesDigest } from '../parts/run-labels';
import { goBack, showOperation, useCacheState } from '../state/cache-picks';
import { IconButton } from '../ui/Icon';
import { Secret } from '../ui/Secret';
import { Split } from '../ui/Split';
import { useMore } from '../ui/use-more';
import { FieldHistory } from './FieldHistory';
import { FieldList } from './FieldList';
import { useDisguised } from './use-disguised';
import type { Snapshot } from './use-entities';

const FIRST_HOLDERS = 4;

function Holders({ snapshot, entity }: { snapshot: Snapshot; entity: Entity }): ReactNode {
  const holders = useMemo(() => snapshot.cache.holders(entity), [snapshot, entity]);
  const [shown, more] = useMore(holders, FIRST_HOLDERS, 50);
  return (
    <p className="links holders" data-testid="holders">
      <span className="muted">
        {snapshot.moment ? 'Now held by' : 'Held by'}
        {!holders.length && ' no query'}
      </span>
      {shown.map((operation) => (
        <button
          key={operation.id}
          type="button"
          className={`link ${isActive(operation) ? '' : 'muted'}`}
          onClick={() => showOperation(operation)}
        >
          {operation.label} <VariablesDigest operation={operation} />
          {!isActive(operation) && ' (not in use)'}
        </button>
      ))}
      {more}
    </p>
  );
}

export function EntityDetails({ snapshot, entity }: { snapshot: Snapshot; entity: Entity }): ReactNode {
  const canGoBack = useCacheState((state) => state.trail.length > 1);
  const fieldId = useCacheState((state) => state.fieldId);
  const disguised = useDisguised();
  const field = fieldId === undefined ? undefined : entity.fields.get(fieldId);
  return (
    <section className="column" aria-label="Entity" data-testid="entity">
      <Split
        sideSize="45%"
        main={
          <>
            <div className="toolbar pane-head">
              <IconButton icon="previous" label="Back" disabled={!canGoBack} onClick={goBack} />
              <h2 className="ellipsis mono">
                <Secret text={keyLabel(entity.key)} disguise={disguised.key(entity.key)} />
              </h2>
              {!existsAt(entity, snapshot.position) && <span className="badge warning">not in the cache</span>}
              <span className="spacer" />
              <IconButton icon="close" label="Close entity" onClick={() => useCacheState.setState({ trail: [] })} />
            </div>
            <FieldList snapshot={snapshot} entity={entity} selectedId={fieldId} />
            <Holders key={entity.id} snapshot={snapshot} entity={entity} />
          </>
        }
        side={field && <FieldHistory key={`${entity.id} ${fieldId}`} snapshot={snapshot} field={field} />}
      />
    </section>
  );
}

import { type ReactNode, useMemo, useState } from 'react';
import { isActive } from '../../model/document-cache';
import { existsAt } from '../../model/entities/entity-table';
import { keyLabel } from '../../model/entities/labels';
import type { Entity } from '../../model/entities/types';
import { IconButton } from '../ui/Icon';
import { VariablesDigest } from '../ui/run-labels';
import { Secret } from '../ui/Secret';
import { Split } from '../ui/Split';
import { goBack, showOperation, useCacheState } from './cache-state';
import { FieldHistory } from './FieldHistory';
import { FieldList } from './FieldList';
import { useDisguised } from './use-disguised';
import type { Snapshot } from './use-entities';

const FIRST_HOLDERS = 4;

function Holders({ snapshot, entity }: { snapshot: Snapshot; entity: Entity }): ReactNode {
  const [shown, setShown] = useState(FIRST_HOLDERS);
  const holders = useMemo(() => snapshot.cache.holders(entity), [snapshot, entity]);
  return (
    <p className="links holders" data-testid="holders">
      <span className="muted">
        {snapshot.moment ? 'Now held by' : 'Held by'}
        {!holders.length && ' no query'}
      </span>
      {holders.slice(0, shown).map((operation) => (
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
      {holders.length > shown && (
        <button type="button" className="link muted" onClick={() => setShown(shown + 50)}>
          {(holders.length - shown).toLocaleString('en-US')} more
        </button>
      )}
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

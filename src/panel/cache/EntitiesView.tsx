import { memo, type ReactNode } from 'react';
import type { Client } from '../../model/types';
import { useCacheState } from '../state/cache-picks';
import { EmptyState } from '../ui/layout';
import { Split } from '../ui/Split';
import { EntityDetails } from './EntityDetails';
import { EntityList } from './EntityList';
import { SourceLine } from './SourceLine';
import { type Snapshot, useEntities } from './use-entities';
import { useStoreCopy } from './use-store-copy';

function NoEntities({ snapshot: { isSearched, moment } }: { snapshot: Snapshot }): ReactNode {
  if (isSearched) return <EmptyState title="No entity matches the search" />;
  if (moment) return <EmptyState title="No entities had been recorded by then" />;
  return (
    <EmptyState title="No entities yet">
      <p>They appear as results with data arrive.</p>
    </EmptyState>
  );
}

/** Drawn again for each snapshot, and not for each event or keystroke that will lead to one. */
const Entities = memo(function Entities({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const selectedId = useCacheState((state) => state.trail.at(-1));
  const selected = selectedId === undefined ? undefined : snapshot.cache.table.entities.get(selectedId);
  return (
    <Split
      sideSize="70%"
      main={
        <>
          <SourceLine snapshot={snapshot} />
          {snapshot.groups.length ? (
            <EntityList snapshot={snapshot} selected={selected} />
          ) : (
            <NoEntities snapshot={snapshot} />
          )}
        </>
      }
      side={selected && <EntityDetails snapshot={snapshot} entity={selected} />}
    />
  );
});

export function EntitiesView({ client }: { client: Client }): ReactNode {
  const snapshot = useEntities(client);
  useStoreCopy(snapshot?.moment ? undefined : snapshot?.cache);
  return snapshot ? <Entities snapshot={snapshot} /> : <p className="column reading muted">Reading the recording…</p>;
}

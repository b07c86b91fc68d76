import type { ReactNode } from 'react';
import type { Client } from '../../model/types';
import { ClientSelect } from '../parts/ClientSelect';
import { pickClient, useCacheState } from '../state/cache-picks';
import { Tabs } from '../ui/Tabs';

const VIEWS = [
  { id: 'entities', label: 'Entities' },
  { id: 'operations', label: 'Operations' },
] as const;

interface Props {
  clients: readonly Client[];
  client: Client;
  children: ReactNode;
}

export function CacheToolbar({ clients, client, children }: Props): ReactNode {
  const view = useCacheState((state) => state.view);
  const search = useCacheState((state) => state.search);
  return (
    <div className="toolbar">
      <div className="toolbar-group cache-tools">
        <Tabs
          name="cache"
          label="Cache views"
          tabs={VIEWS}
          selected={view}
          onSelect={(picked) => useCacheState.setState({ view: picked })}
        />
        <span className="divider" />
        <input
          type="search"
          className="field"
          aria-label="Search the cache"
          placeholder="Search"
          title={view === 'entities' ? 'Searches keys, fields and values.' : 'Searches names, variables and typenames.'}
          spellCheck={false}
          value={search}
          onChange={({ target }) => useCacheState.setState({ search: target.value })}
        />
        {clients.length > 1 && (
          <ClientSelect
            choices={clients}
            picked={client}
            labelOf={({ label }) => label}
            onPick={(picked) => pickClient(picked ?? client)}
          />
        )}
      </div>
      {children}
    </div>
  );
}

import type { ReactNode } from 'react';
import type { Client } from '../../model/types';
import { Tabs } from '../ui/Tabs';
import { pickClient, useCacheState } from './cache-state';

const VIEWS = [
  { id: 'entities', label: 'Entities' },
  { id: 'operations', label: 'Operations' },
] as const;

const MAX_LISTED_CLIENTS = 100;

interface Props {
  clients: readonly Client[];
  client: Client;
  children: ReactNode;
}

export function CacheToolbar({ clients, client, children }: Props): ReactNode {
  const view = useCacheState((state) => state.view);
  const search = useCacheState((state) => state.search);
  const listed = clients.slice(-MAX_LISTED_CLIENTS);
  if (!listed.includes(client)) listed.unshift(client);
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
        {listed.length > 1 && (
          <select
            className="select"
            aria-label="Client"
            value={client.label}
            onChange={({ target }) => pickClient(listed[target.selectedIndex] ?? client)}
          >
            {listed.map(({ label }) => (
              <option key={label}>{label}</option>
            ))}
          </select>
        )}
      </div>
      {children}
    </div>
  );
}

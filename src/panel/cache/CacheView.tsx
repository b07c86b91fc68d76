import './cache.css';
import { type ReactNode, useLayoutEffect } from 'react';
import type { Client } from '../../model/types';
import { NothingRecorded } from '../parts/NothingRecorded';
import { pickClient, useCacheState } from '../state/cache-picks';
import { useSession } from '../state/recording';
import { TabPanel } from '../ui/Tabs';
import { CacheToolbar } from './CacheToolbar';
import { EntitiesView } from './EntitiesView';
import { MomentPicker } from './MomentPicker';
import { OperationsView } from './OperationsView';
import { hasSentStore, useIdleStores } from './use-store-copy';

const likeliestOf = (clients: readonly Client[]): Client | undefined =>
  clients.find(({ active }) => active.size) ?? clients.at(-1);

export function CacheView(): ReactNode {
  const session = useSession();
  const clients = session.clients.filter((client) => client.operations.size || hasSentStore(client, session));
  useIdleStores(!clients.length);
  const picked = useCacheState((state) => state.client);
  const view = useCacheState((state) => state.view);
  const client = picked && clients.includes(picked) ? picked : likeliestOf(clients);
  // Once on show, a client stays, whichever becomes the likeliest.
  useLayoutEffect(() => client && pickClient(client), [client]);

  if (!client) return <NothingRecorded />;
  if (client !== picked) return null;
  return (
    <div className="column cache">
      <CacheToolbar clients={clients} client={client}>
        {view === 'entities' && <MomentPicker client={client} />}
      </CacheToolbar>
      <TabPanel name="cache" selected={view}>
        {view === 'entities' ? <EntitiesView client={client} /> : <OperationsView client={client} />}
      </TabPanel>
    </div>
  );
}

import { useEffect } from 'react';
import type { ClientCache } from '../../model/entities/client-cache';
import type { Session } from '../../model/session';
import type { Client } from '../../model/types';
import { requestStoreSnapshot, useConnection } from '../connection/live';
import { useRecording } from '../state/recording';

// Graphcache's store is recorded as changes, so a panel that missed some needs a copy of the whole. That costs the
// page as much as is stored, so it is asked for only while the entities are on show.

const REST_MS = 5000;
/** A store that is larger than the page's log pushes its own start out, and would be asked for without end. */
const MAX_ATTEMPTS = 2;

const asked = new WeakMap<ClientCache, { at: number; attempts: number; copies: number }>();

const useIsLive = (): boolean => useRecording(({ isVisible, isPaused, file }) => isVisible && !isPaused && !file);

export function useStoreCopy(cache: ClientCache | undefined): void {
  const isLive = useIsLive();
  const isConnected = useConnection(({ logs }) => !!cache && logs.includes(cache.client.info.log));
  const isWhole = cache?.source === 'store' && !cache.lacksWrites && !cache.mayLackWrites;
  const isWanted = isLive && isConnected && !isWhole && cache?.client.cache !== 'document' && !cache?.isUnsupported;
  const copies = cache?.copies ?? 0;

  useEffect(() => {
    if (!cache || !isWanted) return;
    let timer: ReturnType<typeof setTimeout>;
    const schedule = (): void => {
      const last = asked.get(cache);
      const attempts = last?.copies === copies ? last.attempts : 0;
      if (attempts >= MAX_ATTEMPTS) return;
      const ask = (): void => {
        asked.set(cache, { at: Date.now(), attempts: attempts + 1, copies });
        requestStoreSnapshot(cache.client.info);
        schedule();
      };
      timer = setTimeout(ask, last ? last.at + REST_MS - Date.now() : 0);
    };
    schedule();
    return () => clearTimeout(timer);
  }, [cache, isWanted, copies]);
}

/** After Clear the panel knows of no client until one does something, so every client is asked. */
export function useIdleStores(isEmpty: boolean): void {
  const isLive = useIsLive();
  const session = useRecording((state) => state.session);
  // biome-ignore lint/correctness/useExhaustiveDependencies: each new session is a reason to ask again.
  useEffect(() => {
    if (isEmpty && isLive) requestStoreSnapshot();
  }, [isEmpty, isLive, session]);
}

const withStores = new WeakSet<Client>();

/** For a client with no operations. One whose creation was recorded has had no store to send. */
export function hasSentStore(client: Client, { events }: Session): boolean {
  const isCopy = (event: Session['events'][number]): boolean =>
    event.type === 'debug' && event.client === client.info && event.name.startsWith('graphcache');
  if (client.stack === undefined && !withStores.has(client) && events.some(isCopy)) withStores.add(client);
  return withStores.has(client);
}

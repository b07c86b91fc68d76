import { create } from 'zustand';
import type { ClientInfo } from '../../protocol/events';
import { eventListeners, tab } from '../connection/live';

/** An app that makes a client on every render must not fill the list. */
const MAX_CLIENTS = 100;

export const clientId = ({ log, id }: ClientInfo): string => `${log} ${id}`;

/** The clients that the page has shown, oldest first. Unlike the session's, they outlast Clear. */
export const useKnownClients = create<{ clients: ClientInfo[] }>(() => ({ clients: [] }));

const known = new Map<string, ClientInfo>();

eventListeners.add((event) => {
  const client = event.type === 'client' ? event.client : 'run' in event && event.run?.client;
  if (!client || known.has(clientId(client))) return;
  known.set(clientId(client), client);
  if (known.size > MAX_CLIENTS) known.delete(known.keys().next().value as string);
  useKnownClients.setState({ clients: [...known.values()] });
});

/** What a client shares with the one that replaces it at a reload: its origin and its name. */
export const originAndName = ({ log, name }: ClientInfo): string =>
  `${tab.urlOf(log)?.split('/', 3).join('/')} ${name}`;

/** The chosen client or, once it is gone, the only one of its origin and name. */
export function resolveClient(chosen: ClientInfo | undefined, connected: ClientInfo[]): ClientInfo | undefined {
  if (!chosen) return connected[0];
  const namesakes = connected.filter((client) => originAndName(client) === originAndName(chosen));
  const isThere = connected.some(({ log }) => log === chosen.log);
  return !isThere && namesakes.length === 1 ? namesakes[0] : chosen;
}

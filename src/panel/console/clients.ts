import { create } from 'zustand';
import { isOnServer } from '../../model/client-labels';
import { type Transport, transportAfter } from '../../model/transport';
import type { ClientInfo } from '../../protocol/events';
import { eventListeners, tab } from '../connection/live';

/** An app that makes a client on every render must not fill the list. */
const MAX_CLIENTS = 100;
/** A server makes a client for each request, and those must not push the others out. */
const MAX_SERVER_NAMESAKES = 3;

export const clientId = ({ log, id }: ClientInfo): string => `${log} ${id}`;

/** The clients that the page has shown, oldest first. Unlike the session's, they outlast Clear. */
export const useKnownClients = create<{ clients: ClientInfo[] }>(() => ({ clients: [] }));

/** By `clientId`. */
export const useTransports = create<Record<string, Transport | undefined>>(() => ({}));

const known = new Map<string, ClientInfo>();

function addClient(client: ClientInfo): void {
  if (isOnServer(client)) {
    const namesakes = [...known.values()].filter(({ log, name }) => log === client.log && name === client.name);
    for (const old of namesakes.slice(0, 1 - MAX_SERVER_NAMESAKES)) known.delete(clientId(old));
  }
  known.set(clientId(client), client);
  if (known.size > MAX_CLIENTS) known.delete(known.keys().next().value as string);
  useKnownClients.setState({ clients: [...known.values()] });
  useTransports.setState((all) => Object.fromEntries([...known.keys()].map((id) => [id, all[id] ?? {}])), true);
}

eventListeners.add((event) => {
  const client = event.type === 'client' ? event.client : 'run' in event && event.run?.client;
  if (!client) return;
  const id = clientId(client);
  if (!known.has(id)) addClient(client);
  const before = useTransports.getState()[id] ?? {};
  const after = transportAfter(before, event);
  if (after !== before) useTransports.setState({ [id]: after });
});

/** What a client shares with the one that replaces it at a reload: its origin and its name. */
export const originAndName = ({ log, name, source }: ClientInfo): string =>
  `${tab.urlOf(log)?.split('/', 3).join('/')} ${source && source.kind !== 'browser' ? source.name : ''} ${name}`;

/** The chosen client or, once it is gone, the only one of its origin and name. On a server it is the newest. */
export function resolveClient(chosen: ClientInfo, connected: ClientInfo[]): ClientInfo {
  const namesakes = connected.filter((client) => originAndName(client) === originAndName(chosen));
  if (isOnServer(chosen))
    return namesakes.find((client) => clientId(client) === clientId(chosen)) ?? namesakes.at(-1) ?? chosen;
  const isThere = connected.some(({ log }) => log === chosen.log);
  return !isThere && namesakes.length === 1 ? (namesakes[0] as ClientInfo) : chosen;
}

/** A hot reload leaves the old client connected, so it is the one in use or else the newest of the first one's name. */
export function defaultClient(connected: ClientInfo[], inUse: string | undefined): ClientInfo | undefined {
  const [first] = connected;
  return (
    connected.find((client) => clientId(client) === inUse) ??
    (first && connected.findLast((client) => originAndName(client) === originAndName(first)))
  );
}

import { isOnServer } from '../../model/client-labels';
import type { Operation } from '../../model/types';
import type { ClientInfo } from '../../protocol/events';
import { whyNotAct } from '../actions/availability';
import { useReach } from '../actions/use-reach';
import { useDraft } from '../state/draft';
import { liveSession, useRecording } from '../state/recording';
import { clientId, defaultClient, originAndName, resolveClient, useKnownClients } from './clients';

/** The client that the Run tab sends through. */
export interface Target {
  client?: ClientInfo;
  choices: { client: ClientInfo; label: string }[];
  whyNot?: string;
  /** The same for a client and for the one that replaces it at a reload. */
  schemaKey: string;
}

function labelOf(client: ClientInfo): string {
  const id = clientId(client);
  const onTimeline = liveSession().clients.find(({ info }) => clientId(info) === id);
  return onTimeline?.label ?? client.name ?? client.source?.name ?? 'Unnamed client';
}

/** The menu lists each label once, so only a server's clients may share one. */
function labelled(clients: ClientInfo[]): Target['choices'] {
  const counts = new Map<string, number>();
  return clients.map((client) => {
    const label = labelOf(client);
    if (isOnServer(client)) return { client, label };
    const count = (counts.get(label) ?? 0) + 1;
    counts.set(label, count);
    return { client, label: count > 1 ? `${label} (${count})` : label };
  });
}

const isAppsOwn = ({ kind, runs }: Operation): boolean => kind === 'query' && runs[0]?.cause.type !== 'devtools';

export function useTarget(): Target {
  // Labels change with the session's clients.
  useRecording((state) => state.session.clients.length);
  const reach = useReach();
  const connected = useKnownClients((state) => state.clients).filter(({ log }) => reach.logs.includes(log));
  const chosen = useDraft((draft) => draft.client);
  const inUse = useRecording(() => {
    const { info } = liveSession().clients.find(({ active }) => [...active].some(isAppsOwn)) ?? {};
    return info && clientId(info);
  });
  const client = chosen ? resolveClient(chosen, connected) : defaultClient(connected, inUse);
  const choices = labelled(connected);
  const whyNot = whyNotAct(client, reach);
  if (!client) return { choices, whyNot, schemaKey: '' };
  const isChosen = (other: ClientInfo): boolean => clientId(other) === clientId(client);
  if (!connected.some(isChosen)) choices.push({ client, label: `${labelOf(client)}${whyNot ? ' (gone)' : ''}` });
  const position = connected.filter((other) => originAndName(other) === originAndName(client)).findIndex(isChosen);
  return {
    client,
    choices,
    whyNot,
    schemaKey: `${originAndName(client)} ${isOnServer(client) ? 0 : Math.max(0, position)}`,
  };
}

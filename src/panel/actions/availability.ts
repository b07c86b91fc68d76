import type { Operation } from '../../model/types';
import type { ClientInfo } from '../../protocol/events';

/** What decides whether the panel can reach a client. */
export interface Reach {
  isFile: boolean;
  logs: readonly string[];
}

export const NEEDS_FIRST_PLACE = 'Overrides need devtoolsExchange as the first exchange.';

/** What to call the place where a client runs. A server, a worker or a native app is no page. */
export const placeOf = ({ source }: ClientInfo, inBrowser: string = 'page'): string =>
  !source || source.kind === 'browser' ? inBrowser : 'app';

/** Each of these gives the reason why an action cannot be taken, or nothing if it can. */
export function whyNotAct(client: ClientInfo | undefined, { isFile, logs }: Reach): string | undefined {
  if (isFile) return 'An imported recording has no client to act on.';
  if (!client) return 'No urql client has been seen on this page.';
  if (client.mode === 'legacy') return '@urql/devtools cannot do this. Use devtoolsExchange from urql-lens instead.';
  return logs.includes(client.log) ? undefined : `The ${placeOf(client, 'page or frame')} of this client is gone.`;
}

export function whyNotRefetch(operation: Operation, reach: Reach, isOverridden: boolean): string | undefined {
  const unreachable = whyNotAct(operation.client.info, reach);
  if (unreachable) return unreachable;
  if (operation.kind !== 'query') return `Only a query can be refetched. Use Open in Run to send a ${operation.kind}.`;
  if (isOverridden) return 'An override keeps this query from the network. Undo it first.';
  if (!operation.client.active.has(operation))
    return 'The app is no longer using this query. Use Open in Run to send it.';
  return operation.runs.at(-1)?.state === 'fetching' ? 'This query is still waiting for a result.' : undefined;
}

export function whyNotOverride({ client, kind }: Operation, reach: Reach): string | undefined {
  const unreachable = whyNotAct(client.info, reach);
  if (unreachable) return unreachable;
  if (kind !== 'query') return 'Only a query can be overridden.';
  return client.info.mode === 'exchange' && !client.isMisplaced ? undefined : NEEDS_FIRST_PLACE;
}

export const whyNotOpen = ({ document, client }: Operation): string | undefined =>
  document.rootFields.length ? undefined : `The ${placeOf(client.info)} holds no readable text for this document.`;

import type { OverrideType } from '../../protocol/events';
import { isRefetch } from '../refetch';
import type { RunLookup } from '../rule';
import type { Run } from '../types';
import type { Sentence } from './sentence';
import { listed } from './words';

export function explainCause(run: Run, runById: RunLookup): Sentence {
  const { cause, operation } = run;
  const source = runById(cause.run);
  const named = source ?? 'an earlier run';
  switch (cause.type) {
    case 'invalidation': {
      const verb = source?.operation.kind === 'subscription' ? 'invalidated' : 'returned';
      const wasNamed = cause.typenames?.some((typename) => source?.context?.includes(`"${typename}"`));
      return ['Refetched because ', named, ` ${wasNamed ? 'invalidated' : verb} ${listed(cause.typenames ?? [])}`];
    }
    case 'optimistic':
      return ['Re-read from Graphcache for the optimistic update of ', named];
    case 'cache-update':
      return run.requests.length
        ? ['Refetched because the result of ', named, ' left Graphcache without all of its data']
        : ['Re-read from Graphcache because the result of ', named, ' arrived'];
    case 'revalidate':
      return [`Refetched to follow up the ${source?.cache === 'partial' ? 'partial' : 'stale'} result of `, named];
    case 'focus':
      return ['Refetched because the page became visible again'];
    case 'devtools':
      return ['Sent from this panel'];
    case 'unknown':
      return ['Ran again while it was active. @urql/devtools does not report why'];
    case 'exchange':
      if (run.isUnwatched && !run.stack) return ['Sent by an exchange, without going through the client'];
      return cause.run === undefined
        ? ['Run again by a call to reexecuteOperation']
        : ['Run again by a call to reexecuteOperation during ', named];
    default:
      if (cause.inferred) return ['Started before the first recorded event'];
      if (isRefetch(run)) return ['Refetched because the app asked again while the query was active'];
      return [
        {
          query: 'The app asked for this query',
          mutation: 'The app sent this mutation',
          subscription: 'The app subscribed',
        }[operation.kind],
      ];
  }
}

export const OVERRIDE_LABELS: Record<OverrideType, string> = {
  hang: 'hang',
  'network-error': 'network error',
  'graphql-error': 'GraphQL error',
  data: 'edited data',
};

export type NoRequestReason =
  | 'override'
  | 'joined'
  | 'cache-only'
  | 'cached'
  | 'server-rendered'
  | 'answered-at-once'
  | 'unhandled'
  | 'peek'
  | 'cancelled'
  | 'unreported'
  | 'other-transport'
  | 'pending';

export function noRequestReason(run: Run): NoRequestReason | undefined {
  if (run.requests.length) return undefined;
  const first = run.results[0]?.event;
  if (run.override) return 'override';
  if (run.sharedWith !== undefined) return 'joined';
  if (run.isUnhandled) return 'unhandled';
  if (run.info.policy === 'cache-only' && run.operation.kind === 'query' && run.hasCacheEvent) return 'cache-only';
  if (run.cache === 'hit' || run.cache === 'partial') {
    // Of urql's exchanges, only `ssrExchange` claims a hit without announcing it.
    const hadMiss = run.events.some((event) => event.type === 'debug' && event.name === 'cacheMiss');
    return (run.hasCacheEvent && !hadMiss) || !run.info.client.debug || run.isIncomplete ? 'cached' : 'server-rendered';
  }
  if (first?.sync) return 'answered-at-once';
  if (run.isPeek) return run.operation.kind === 'query' ? 'peek' : 'cancelled';
  if (!run.info.client.debug || run.isIncomplete) return 'unreported';
  if (first || run.operation.kind === 'subscription') return 'other-transport';
  return run.end === undefined ? 'pending' : 'cancelled';
}

const NO_REQUEST: Record<Exclude<NoRequestReason, 'joined' | 'override'>, string> = {
  'cache-only': 'No request: the policy is cache-only',
  cached: 'No request: the cache had the result',
  'server-rendered': 'No request: the result is server-rendered data, restored by ssrExchange',
  'answered-at-once': 'No request: an exchange answered at once, most likely with server-rendered data (inferred)',
  unhandled: 'No request: no exchange handled it',
  peek: 'No request: the caller only looked in the cache, as readQuery does, and useQuery on mount',
  cancelled: 'No request: it ended before one was sent',
  unreported: 'No request was recorded, but some of this run’s events are missing',
  'other-transport': 'No HTTP request: another transport, such as a WebSocket, carries it',
  pending: 'No request yet: an exchange is holding it',
};

export function explainNoRequest(run: Run, runById: RunLookup): Sentence | undefined {
  const reason = noRequestReason(run);
  if (reason === 'joined')
    return ['No request: it joined the one in flight for ', runById(run.sharedWith) ?? 'an earlier run'];
  if (reason === 'override')
    return [`No request: overridden from this panel (${OVERRIDE_LABELS[run.override ?? 'hang']})`];
  if (reason === 'unreported' && !run.info.client.debug) return ['A production build of urql does not report requests'];
  if (reason === 'cached' && run.cache === 'partial') return ['No request: the cache had part of the result'];
  return reason && [NO_REQUEST[reason]];
}

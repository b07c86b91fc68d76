import { decodeValue } from '../../protocol/decode-value';
import type { OverrideType } from '../../protocol/events';
import { isRefetch } from '../refetch';
import type { RunLookup } from '../rule';
import { policyUsedBy } from '../run-fold';
import type { Run } from '../types';
import { describeInput } from './input-words';
import { runTitle } from './run-words';
import type { Sentence } from './sentence';
import { listed } from './words';

const FIRST_ASK = {
  query: 'The app asked for this query',
  mutation: 'The app sent this mutation',
  subscription: 'The app subscribed',
};

/** Whether a run went to the server, or may have. One that did not is never called fetched. */
function wentOut(run: Run): boolean {
  const reason = noRequestReason(run);
  return !reason || reason === 'other-transport' || (reason === 'unreported' && !run.info.client.debug);
}

function explainAsk(run: Run): string {
  if (run.cause.inferred) return 'Started before the first recorded event';
  if (isRefetch(run) && wentOut(run))
    return `Refetched because the app asked again ${run.isPolled ? 'from the same place' : 'while the query was active'}`;
  const asksAgain = run.isRepeat && !run.isPeek && run.info.policy.includes('network');
  return asksAgain ? 'The app asked again while the query was active' : FIRST_ASK[run.operation.kind];
}

/** A field that fails is `null` beside its error, so a failed mutation may still have `data`. */
function hasFailedOptimistically({ isOptimistic, results }: Run): boolean {
  const last = results.at(-1)?.event;
  if (!isOptimistic || last?.error === undefined) return false;
  const fields = Object.entries(decodeValue(last.data) ?? {});
  return fields.every(([name, value]) => name === '__typename' || value === null);
}

function explainBareCause(run: Run, runById: RunLookup): Sentence {
  const { cause } = run;
  const source = runById(cause.run);
  const named = source ?? 'an earlier run';
  const again = wentOut(run) ? 'Refetched' : 'Run again';
  switch (cause.type) {
    case 'invalidation': {
      const verb = source?.operation.kind === 'subscription' ? 'invalidated' : 'returned';
      const wasNamed = cause.typenames?.some((typename) => source?.context?.includes(`"${typename}"`));
      return [`${again} because `, named, ` ${wasNamed ? 'invalidated' : verb} ${listed(cause.typenames ?? [])}`];
    }
    case 'optimistic':
      return ['Re-read from Graphcache for the optimistic update of ', named];
    case 'cache-update':
      if (source && hasFailedOptimistically(source) && !run.requests.length)
        return ['Re-read from Graphcache because ', named, ' failed, which undid its optimistic update'];
      return run.requests.length
        ? ['Refetched because the result of ', named, ' left Graphcache without all of its data']
        : ['Re-read from Graphcache because the result of ', named, ' arrived'];
    case 'revalidate':
      if (run.isFirstFetch && wentOut(run))
        return ['Fetched for the first time, to complete the partial result of ', named];
      return [`${again} to follow up the ${source?.cache === 'partial' ? 'partial' : 'stale'} result of `, named];
    case 'focus':
      return [`${again} because the page became visible again`];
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
      return [explainAsk(run)];
  }
}

/** A run that another run set off leaves the user's input to that one. */
export function explainCause(run: Run, runById: RunLookup): Sentence {
  const sentence = explainBareCause(run, runById);
  return run.trigger && run.cause.run === undefined ? [...describeInput(run.trigger), ': ', ...sentence] : sentence;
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
  | 'withheld'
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
  if (run.isReplayed) return 'server-rendered';
  if (run.isUnhandled) return 'unhandled';
  if (run.state === 'dropped') return 'withheld';
  if (policyUsedBy(run) === 'cache-only' && run.operation.kind === 'query' && run.hasCacheEvent) return 'cache-only';
  if (run.cache === 'hit' || run.cache === 'partial') {
    // Of urql's exchanges, only `ssrExchange` claims a hit without announcing it.
    const hadMiss = run.events.some((event) => event.type === 'debug' && event.name === 'cacheMiss');
    return (run.hasCacheEvent && !hadMiss) || !run.info.client.debug || run.isIncomplete ? 'cached' : 'server-rendered';
  }
  if (first?.sync) return 'answered-at-once';
  if (run.state === 'error' && !first) return 'cancelled';
  if (run.isPeek) return run.operation.kind === 'query' ? 'peek' : 'cancelled';
  if (!run.info.client.debug || run.isIncomplete) return 'unreported';
  if (first || run.operation.kind === 'subscription') return 'other-transport';
  return run.end === undefined ? 'pending' : 'cancelled';
}

const NO_REQUEST: Record<Exclude<NoRequestReason, 'joined' | 'override' | 'cache-only'>, string> = {
  withheld: 'No request: Graphcache chose not to send one',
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

const CACHE_ONLY: Record<Run['cache'], string> = {
  hit: ', and the cache had the result',
  partial: ', and the cache had only part of the result',
  miss: ', and the cache did not have it, so the app got no data',
  none: '',
};

export function explainNoRequest(run: Run, runById: RunLookup): Sentence | undefined {
  const reason = noRequestReason(run);
  if (reason === 'joined')
    return ['No request: it joined the one in flight for ', runById(run.sharedWith) ?? 'an earlier run'];
  if (reason === 'override')
    return [`No request: overridden from this panel (${OVERRIDE_LABELS[run.override ?? 'hang']})`];
  if (reason === 'unreported' && !run.info.client.debug) return ['A production build of urql does not report requests'];
  if (reason === 'server-rendered' && run.isReplayed)
    return ['No request: SvelteKit’s fetch answered with the response that the server put in the page'];
  if (reason === 'cache-only') return [`No request: the policy is cache-only${CACHE_ONLY[run.cache]}`];
  const followUp = run.effects.map((id) => runById(id)).find((effect) => effect?.cause.type === 'revalidate');
  if (reason === 'cached' && followUp) {
    const had = run.cache === 'partial' ? 'part of the result' : 'the result';
    return [
      `No request in this run: the cache had ${had}, and `,
      followUp,
      ` ${runTitle(followUp)} went on to the server`,
    ];
  }
  if (reason === 'cached' && run.cache === 'partial') return ['No request: the cache had part of the result'];
  return reason && [NO_REQUEST[reason]];
}

import type { Client, Request, Result, Run } from '../types';
import { hasData } from '../values';
import { formatClock, formatDuration } from './format';
import { plural } from './words';

export function stateLabel(run: Run): string {
  if (run.isPeek && run.operation.kind === 'query') return 'cache peek';
  if (run.isUnhandled && !run.results.length) return 'unhandled';
  if (run.operation.kind === 'subscription' && !run.results.length)
    return run.end === undefined ? 'listening' : 'ended';
  if (run.state === 'dropped') return 'not fetched';
  return run.state === 'partial-data' ? 'partial data' : run.state;
}

export const runTitle = ({ number }: Run): string => (number ? `run ${number}` : 'a peek');

export function timingOf({ start, end, results, operation }: Run): string {
  const first = results[0]?.event.at;
  const isStreamed = first !== undefined && (results.length > 1 || end === undefined);
  return [
    formatClock(start),
    isStreamed && `first result after ${formatDuration(first - start)}`,
    end !== undefined && `${operation.kind === 'subscription' ? 'lasted' : 'took'} ${formatDuration(end - start)}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** What follows a run's state in its summary: `cache miss · 1 request · 1 result`. */
export function outcomeOf({ cache, operation, requests, results, ending, tornDown }: Run): string {
  return [
    cache !== 'none' && `cache ${cache}`,
    operation.client.info.debug && plural(requests.length, 'request'),
    plural(results.length, 'result'),
    ending ?? (tornDown && 'torn down'),
  ]
    .filter(Boolean)
    .join(' · ');
}

const CACHE_NAMES = { document: 'document cache', graphcache: 'Graphcache' };

export const describeClient = ({ label, cache }: Client): string =>
  cache ? `${label} · ${CACHE_NAMES[cache]}` : label;

export function statusOf({ response, answer, end, isAborted }: Request): string {
  if (response) return `${response.status} ${response.statusText}`.trim() + (isAborted ? ', then aborted' : '');
  if (isAborted) return 'aborted';
  if (answer) return answer.name === 'fetchError' ? 'failed' : 'succeeded (no status was reported)';
  return end === undefined ? 'pending' : 'no response';
}

/** Why a result has no changes to list. */
export function whyNoChanges({ run, event, previous }: Result): string {
  if (!hasData(event.data)) return 'This result has no data to compare';
  if (!previous) return "This is the operation's first result";
  return run.requests.length && previous.run !== run.id ? 'This refetch changed nothing' : 'Nothing changed';
}

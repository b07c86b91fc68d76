import type { Result } from '../../model/types';
import type { ClientInfo, EpochMs, LensEvent, OperationKind, RunInfo } from '../../protocol/events';

export const MAX_RESULTS = 500;
const MAX_RESULT_CHARS = 30_000_000;

export type ExecutionResult = Pick<Result, 'event' | 'isSimulated'>;

/** One use of the Run button. It is folded from the page's events, so Clear and Pause leave it alone. */
export interface Execution {
  request: string;
  client: ClientInfo;
  kind: OperationKind;
  /** `ended` is by the page: the server closed the stream, or an exchange tore it down. */
  phase: 'live' | 'done' | 'ended' | 'stopped' | 'gone' | 'refused';
  refusal?: string;
  /** The run that it started or joined. */
  start?: { run: RunInfo; at: EpochMs; hasJoined: boolean };
  /** The newest ones. `resultCount` counts all. */
  results: ExecutionResult[];
  resultCount: number;
  /** The page's id of the newest run that an override took. */
  overriddenRun?: number;
  /** A log is read again from its start after a navigation. */
  lastSeq: number;
}

export const newExecution = (request: string, client: ClientInfo, kind: OperationKind): Execution => ({
  request,
  client,
  kind,
  phase: 'live',
  results: [],
  resultCount: 0,
  lastSeq: 0,
});

function newest(results: ExecutionResult[]): ExecutionResult[] {
  let chars = 0;
  const lastDropped = results.findLastIndex(({ event }, index) => {
    chars += event.data?.length ?? 0;
    return results.length - index > MAX_RESULTS || (chars > MAX_RESULT_CHARS && index < results.length - 1);
  });
  return results.slice(lastDropped + 1);
}

/** Returns the same object if the event is about something else. */
export function advance(execution: Execution, event: LensEvent): Execution {
  const { client, kind, start, phase } = execution;
  // The page may have taken a request whose reply was lost with the connection.
  if (phase !== 'live' && phase !== 'refused') return execution;
  if (event.type === 'closed') return event.log === client.log ? { ...execution, phase: 'gone' } : execution;
  const run = 'run' in event ? event.run : undefined;
  if (run?.client.log !== client.log || run.client.id !== client.id || event.seq <= execution.lastSeq) return execution;
  const lastSeq = event.seq;
  if (!start) {
    const isOurs = 'request' in event && event.request === execution.request;
    return isOurs
      ? {
          ...execution,
          lastSeq,
          phase: 'live',
          refusal: undefined,
          start: { run, at: event.at, hasJoined: event.type === 'join' },
        }
      : execution;
  }
  // A reader gets every result for its key, from whichever run. Equal mutations each get their own.
  if (kind === 'mutation' ? run.id !== start.run.id : run.key !== start.run.key) return execution;
  if (event.type === 'teardown') return { ...execution, phase: 'ended' };
  if (event.type === 'override') return { ...execution, lastSeq, overriddenRun: event.override && run.id };
  if (event.type !== 'result') return execution;
  return {
    ...execution,
    lastSeq,
    // Before core 4 a subscription's results have no `hasNext`. In every core it ends with a teardown.
    phase: kind === 'subscription' || event.hasNext || (kind === 'query' && event.stale) ? 'live' : 'done',
    results: newest([...execution.results, { event, isSimulated: run.id === execution.overriddenRun }]),
    resultCount: execution.resultCount + 1,
  };
}

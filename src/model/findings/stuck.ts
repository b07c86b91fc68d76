import { decodeValue, isRecord } from '../../protocol/decode-value';
import type { LensEvent } from '../../protocol/events';
import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import { openRequest } from '../run-fold';
import { cameFromAfar } from '../transport';
import type { Client, Finding, Run } from '../types';

const STUCK_AFTER_MS = 3000;

function announcedDelay(event: LensEvent): number {
  const detail = event.type === 'debug' && event.name === 'retryAttempt' ? decodeValue(event.detail) : undefined;
  return isRecord(detail) && typeof detail.delayAmount === 'number' ? detail.delayAmount : 0;
}

const describe = (event: LensEvent): string =>
  event.type === 'debug' ? `${event.name} from ${event.source || 'an unnamed exchange'}` : 'its dispatch';

/** A run may be waiting for the response to an earlier one. */
function isInFlight({ operation }: Run): boolean {
  const request = operation.requests.at(-1);
  return operation.kind === 'query' && !!request && request.end === undefined;
}

/** Graphcache has the response. It is holding the result or an updater threw, and the run's notes say which. */
function isInGraphcache({ operation, requests, isOptimistic }: Run): boolean {
  const answer = operation.client.cache === 'graphcache' && requests.at(-1)?.answer;
  return !!answer && (!!isOptimistic || answer.error === undefined);
}

function watch({ report, withdraw }: FindingTools): Watcher {
  const waiting = new Set<Run>();
  const reported = new Map<Run, Finding>();
  const mutations = new Set<Run>();
  /** Clients that answer over a transport of their own, where a request in flight cannot be seen. */
  const hasSilentTransport = new WeakSet<Client>();

  const clear = (run: Run): void => {
    const finding = reported.get(run);
    if (finding) withdraw(finding, run);
    reported.delete(run);
  };

  return {
    onStart(run) {
      const { kind, client } = run.operation;
      if (kind !== 'subscription' && client.info.debug && !run.isUnwatched) waiting.add(run);
    },

    onDebug(run) {
      if (run.operation.kind !== 'mutation') return;
      if (openRequest(run)) mutations.add(run);
      else mutations.delete(run);
    },

    onForget(run) {
      for (const runs of [waiting, reported, mutations]) runs.delete(run);
    },

    onResult({ run, event, isSimulated }) {
      const isSilent = !run.requests.length && cameFromAfar(event) && !isSimulated && !run.isIncomplete;
      if (isSilent && run.operation.kind !== 'subscription') hasSilentTransport.add(run.operation.client);
      waiting.delete(run);
      clear(run);
    },

    // A run that the app gave up on stays reported: it never got its result.
    onEnd(run) {
      waiting.delete(run);
      if (run.tornDown) reported.delete(run);
      else clear(run);
    },

    checkAt(time) {
      // A token refresh and an optimistic update both hold other operations back until their mutation returns.
      for (const mutation of mutations) if (!openRequest(mutation)) mutations.delete(mutation);
      const mutating = new Set([...mutations].map(({ operation }) => operation.client));
      for (const run of waiting) {
        const { client, label, subscribers } = run.operation;
        const last = run.events.findLast(({ type }) => type === 'debug' || type === 'operation' || type === 'override');
        if (!last || run.isIncomplete || run.isUnhandled || run.end !== undefined || !subscribers) waiting.delete(run);
        if (!last || !waiting.has(run) || time - last.at < STUCK_AFTER_MS + announcedDelay(last)) continue;
        if (
          openRequest(run) ||
          isInFlight(run) ||
          isInGraphcache(run) ||
          run.override ||
          hasSilentTransport.has(client) ||
          mutating.has(client)
        ) {
          clear(run);
          continue;
        }
        const age = `${Math.floor((time - run.start) / 1000)} s`;
        const message = `${label} has had no result for ${age}, and has no request in flight. Its last event was ${describe(last)}.`;
        reported.set(run, report(`${clientKey(client)} ${label}`, message, [run]));
      }
      return waiting.size > 0;
    },
  };
}

export const stuck: FindingRule = {
  type: 'stuck',
  title: 'Operation is stuck',
  fix: 'An exchange neither forwarded the operation nor answered it. Check the filters in custom exchanges, and promises that never settle.',
  example: `const exchange = ({ forward }) => (operations$) =>
  merge([handle(filter(isMine)(operations$)), forward(filter((op) => !isMine(op))(operations$))]);`,
  watch,
};

import type { NoteRule } from '../rule';
import type { Client, Run } from '../types';
import { formatDuration } from '../wording/format';

/** Graphcache keeps back the results of optimistic mutations until all that overlap have had their responses. */
export const heldResults: NoteRule = (runById) => {
  const lastResponse = new WeakMap<Client, { run: number; tick: number }>();
  const releasedBy = new WeakMap<Run, number>();

  const stillAwaited = ({ operation }: Run): Run | undefined =>
    [...operation.client.active]
      .flatMap(({ kind, runs }) => (kind === 'mutation' ? runs.slice(-20) : []))
      .find((other) => other.isOptimistic && other.end === undefined && !other.requests.at(-1)?.answer);

  return {
    onDebug(run, { name, tick, optimistic }) {
      if ((optimistic || run.isOptimistic) && (name === 'fetchSuccess' || name === 'fetchError'))
        lastResponse.set(run.operation.client, { run: run.id, tick });
    },

    onResult({ run, event }) {
      const answer = run.isOptimistic && run.requests.at(-1)?.answer;
      const last = answer && lastResponse.get(run.operation.client);
      if (last && last.run !== run.id && last.tick === event.tick) releasedBy.set(run, last.run);
    },

    notesOf(run) {
      const answer = run.isOptimistic && run.requests.at(-1)?.answer;
      if (!answer) return [];
      if (releasedBy.has(run)) {
        const wait = formatDuration((run.results[0]?.event.at ?? answer.at) - answer.at);
        const other = runById(releasedBy.get(run)) ?? 'mutation';
        const sentence = [
          `Graphcache held this result for ${wait}, until the other optimistic `,
          other,
          ' had finished',
        ];
        return [{ type: 'held', sentence }];
      }
      if (run.end !== undefined) return [];
      const other = stillAwaited(run);
      if (other)
        return [
          {
            type: 'held',
            sentence: ['Graphcache is holding this result until the other optimistic ', other, ' has finished'],
          },
        ];
      if (answer.name !== 'fetchError') return [];
      const queued =
        'Its request failed, and no result has reached the app. offlineExchange holds an optimistic mutation in this way until the network is back (inferred)';
      return run.events.at(-1) === answer ? [{ type: 'held', sentence: [queued] }] : [];
    },
  };
};

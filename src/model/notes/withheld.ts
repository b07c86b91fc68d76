import { QUEUE_TICKS } from '../causes';
import { isActive } from '../document-cache';
import type { Note, NoteRule } from '../rule';
import type { Run, Withheld } from '../types';
import type { Sentence } from '../wording/sentence';

function reasonFor(run: Run, { what, by }: Withheld, source: Run | undefined): Sentence {
  const named = source ?? 'an earlier run';
  const loop =
    source?.operation === run.operation ? [': it had only just been fetched, by ', named] : [' with ', named];
  if (what === 'revalidation')
    return by === 'optimistic'
      ? [
          'Graphcache put off the request that would refresh this result, because the optimistic update of ',
          named,
          ' was pending',
        ]
      : ['Graphcache did not fetch the fields that this result lacks, to avoid a loop', ...loop];
  const left = run.isRepeat ? '. The app keeps its last result' : '. The app gets no result from this run';
  if (by === 'optimistic')
    return [
      'Graphcache missed and put off the request, because the optimistic update of ',
      named,
      ' was pending',
      left,
    ];
  return by
    ? ['Graphcache missed and sent no request, to avoid a loop', ...loop, left]
    : ['Graphcache missed and sent no request, as it does to avoid a loop and during an optimistic update', left];
}

/** Says why Graphcache sent no request for a query that it could not answer, or not in full. */
export const withheld: NoteRule = (runById) => {
  const followedAt = new WeakMap<Run, number>();

  /** The client takes a run with no result for one in flight, and passes over the next call to run it again. */
  const wasPassedOver = (run: Run): boolean => {
    const call = run.events.find((event) => event.type === 'reexecute' && event.policy !== 'network-only');
    return (
      run.state === 'dropped' && !!call && (followedAt.get(run) ?? Number.POSITIVE_INFINITY) - call.tick > QUEUE_TICKS
    );
  };

  const isStillWaiting = (run: Run): boolean =>
    !followedAt.has(run) && !run.operation.lastResult && isActive(run.operation);

  return {
    onStart(run) {
      const earlier = run.operation.runs.at(-2);
      if (earlier?.state === 'dropped') followedAt.set(earlier, run.startTick);
    },

    notesOf(run, said) {
      if (!run.withheld) return [];
      const type = run.withheld.by === 'optimistic' ? 'put-off' : 'loop-guard';
      const notes: Note[] = [];
      if (!said.some((note) => note.type === type))
        notes.push({ type, sentence: reasonFor(run, run.withheld, runById(run.withheld.run)) });
      if (wasPassedOver(run))
        notes.push({
          type: 'passed-over',
          sentence: [
            'A later call to read it again started no run, because the client still counted this one as in flight',
            isStillWaiting(run) ? '. No request has been sent since, and the app is still waiting' : '',
          ],
        });
      return notes;
    },
  };
};

import { useMemo } from 'react';
import { create } from 'zustand';
import type { Session } from '../../model/session';
import { useRecording } from '../state/recording';
import { useSliced } from '../ui/use-sliced';
import { type Filter, FilterRun, type Matches, NO_FILTER } from './filter';

interface Answer {
  session: Session;
  matches: Matches;
}

export const useFilter = create<Filter>(() => NO_FILTER);

export const clearFilter = (): void => useFilter.setState(NO_FILTER, true);

const isEmpty = ({ text, kinds, outcomes, client }: Filter): boolean =>
  !text.trim() && !kinds.length && !outcomes.length && client === undefined;

/** The operations and runs that pass the filter. It works in short slices, and the last answer stands meanwhile. */
export function useFiltered(): Matches {
  const filter = useFilter();
  const { session, revision } = useRecording();
  const start = useMemo(() => {
    const filterRun = new FilterRun(filter);
    return function* (): Generator<undefined, Answer | undefined> {
      return isEmpty(filter) ? undefined : { session, matches: yield* filterRun.matches(session.operations) };
    };
  }, [filter, session]);
  const answer = useSliced(start, revision);

  // biome-ignore lint/correctness/useExhaustiveDependencies: the session changes in place, and `revision` says when.
  const all = useMemo(() => ({ operations: [...session.operations], runs: [...session.runs] }), [session, revision]);
  return answer?.session === session && !isEmpty(filter) ? answer.matches : all;
}

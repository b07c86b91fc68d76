import { useEffect, useMemo, useRef, useState } from 'react';
import { create } from 'zustand';
import type { Session } from '../../model/session';
import { useRecording } from '../state/recording';
import { yieldToBrowser } from '../ui/yield';
import { type Filter, FilterRun, type Matches, NO_FILTER } from './filter';

const SLICE_MS = 6;

export const useFilter = create<Filter>(() => NO_FILTER);

export const clearFilter = (): void => useFilter.setState(NO_FILTER, true);

const isEmpty = ({ text, kinds, outcomes, client }: Filter): boolean =>
  !text.trim() && !kinds.length && !outcomes.length && client === undefined;

/** The operations and runs that pass the filter. It works in short slices, and the last answer stands meanwhile. */
export function useFiltered(): Matches {
  const filter = useFilter();
  const { session, revision } = useRecording();
  const [answer, setAnswer] = useState<{ session: Session; matches: Matches }>();
  const refresh = useRef<(revision: number) => void>(undefined);

  useEffect(() => {
    if (isEmpty(filter)) return setAnswer(undefined);
    const filterRun = new FilterRun(filter);
    let isCurrent = true;
    let isWorking = false;
    let wanted = -1;
    const work = async (): Promise<void> => {
      isWorking = true;
      const working = wanted;
      const steps = filterRun.matches(session.operations);
      let step: IteratorResult<undefined, Matches> | undefined;
      while (!step?.done) {
        await yieldToBrowser();
        if (!isCurrent) return;
        const deadline = performance.now() + SLICE_MS;
        do step = steps.next();
        while (!step.done && performance.now() < deadline);
      }
      setAnswer({ session, matches: step.value });
      isWorking = false;
      if (wanted !== working) void work();
    };
    // A pass is finished before the next begins, or a busy page would never let one end.
    refresh.current = (next) => {
      wanted = next;
      if (!isWorking) void work();
    };
    refresh.current(useRecording.getState().revision);
    return () => {
      isCurrent = false;
      refresh.current = undefined;
    };
  }, [filter, session]);

  useEffect(() => refresh.current?.(revision), [revision]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: the session changes in place, and `revision` says when.
  const all = useMemo(() => ({ operations: [...session.operations], runs: [...session.runs] }), [session, revision]);
  return answer?.session === session && !isEmpty(filter) ? answer.matches : all;
}

import { useEffect, useMemo, useReducer, useRef } from 'react';
import { create } from 'zustand';
import type { Session } from '../../model/session';
import { useSession } from '../state/recording';
import { yieldToBrowser } from '../ui/slices';
import { type Filter, NO_FILTER } from './filter';
import { type Arrangement, Sieve } from './sieve';

const SLICE_MS = 10;

export const useFilter = create<Filter>(() => NO_FILTER);

export const clearFilter = (): void => useFilter.setState(NO_FILTER, true);

/**
 * The session's runs, filtered and arranged. A new filter starts again from the first run, in short slices, and the
 * last answer stands meanwhile. There is none until the first is complete. `arrange` must keep its identity.
 */
export function useArranged<Arranged extends Arrangement>(
  arrange: (session: Session, filter: Filter) => Arranged,
  { range, document }: Pick<Filter, 'range' | 'document'> = {},
): Arranged | undefined {
  const session = useSession();
  const bar = useFilter();
  // Trimming takes runs out, so that starts it again too.
  const sieve = useMemo(() => {
    const filter = { ...bar, range, document };
    return new Sieve(session, filter, arrange(session, filter));
  }, [session, session.trimmed, bar, range, document, arrange]);

  const isCaughtUp = sieve.work(SLICE_MS);
  const [, goOn] = useReducer((slices: number) => slices + 1, 0);
  useEffect(() => {
    let isWanted = !isCaughtUp;
    if (isWanted) void yieldToBrowser().then(() => isWanted && goOn());
    return () => {
      isWanted = false;
    };
  });

  const answered = useRef<Sieve<Arranged>>(undefined);
  if (sieve.passes) answered.current = sieve;
  else if (answered.current?.session !== session) answered.current = undefined;
  return answered.current?.arranged;
}

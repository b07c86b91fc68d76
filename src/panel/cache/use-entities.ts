import { useCallback, useMemo } from 'react';
import type { ClientCache } from '../../model/entities/client-cache';
import { EntityFold, positionsAround } from '../../model/entities/entity-fold';
import { currentGroups, groupEntities, type TypeGroup } from '../../model/entities/entity-list';
import type { Steps } from '../../model/entities/entity-table';
import { NOW, type Position } from '../../model/entities/types';
import type { Session } from '../../model/session';
import type { Client, Run } from '../../model/types';
import { type Side, useCacheState } from '../state/cache-picks';
import { useSession } from '../state/recording';
import { useSliced } from '../ui/use-sliced';

/** One client's entities at one moment. */
export interface Snapshot {
  cache: ClientCache;
  position: Position;
  moment?: { run: Run; side: Side };
  /** Those that match the search. */
  groups: TypeGroup[];
  isSearched: boolean;
}

/** A fold is made when it is first looked at, and goes on from there at the next look. */
const folds = new WeakMap<Session, EntityFold>();

/** Absent until the first pass over the session is done. */
export function useEntities(client: Client): Snapshot | undefined {
  const session = useSession();
  const search = useCacheState((state) => state.search.trim());
  const picked = useCacheState((state) => state.moment);
  const run = session.run(picked?.run);
  const moment = useMemo(() => run && picked && { run, side: picked.side }, [run, picked]);

  const start = useCallback(
    function* (): Steps<Snapshot> {
      const fold = folds.get(session) ?? new EntityFold(session);
      folds.set(session, fold);
      yield* fold.catchUp();
      const position = moment ? positionsAround(moment.run, session)[moment.side] : NOW;
      const cache = fold.cacheOf(client).at(position);
      const groups = yield* moment || search ? groupEntities(cache, position, search) : currentGroups(cache);
      return { cache, position, moment, groups, isSearched: !!search };
    },
    [session, client, moment, search],
  );
  const snapshot = useSliced(start, session.eventCount);
  return snapshot?.cache.client === client ? snapshot : undefined;
}

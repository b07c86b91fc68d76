import type { ReactNode } from 'react';
import type { Client } from '../../model/types';
import { RunLink } from '../parts/run-labels';
import { type Side, showCacheAround, useCacheState } from '../state/cache-picks';
import { useSelectedRun } from '../state/navigation';
import { useSession } from '../state/recording';

const SIDES: [Side, string][] = [
  ['before', 'Before'],
  ['after', 'After'],
];

/** Offers the cache as it was around the run that is selected on the timeline. */
export function MomentPicker({ client }: { client: Client }): ReactNode {
  const moment = useCacheState((state) => state.moment);
  const shown = useSession().run(moment?.run);
  const selected = useSelectedRun();
  const run = shown ?? (selected?.operation.client === client ? selected : undefined);
  if (!run) return null;
  return (
    <fieldset className="toolbar-group moment" aria-label="Moment" data-testid="moment">
      <button
        type="button"
        className="chip"
        aria-pressed={!shown}
        onClick={() => useCacheState.setState({ moment: undefined })}
      >
        Now
      </button>
      <span className="divider" />
      {SIDES.map(([side, label]) => (
        <button
          key={side}
          type="button"
          className="chip"
          aria-pressed={!!shown && moment?.side === side}
          onClick={() => showCacheAround(run, side)}
        >
          {label}
        </button>
      ))}
      <RunLink run={run} />
    </fieldset>
  );
}

import type { ReactNode } from 'react';
import type { ClientCache } from '../../model/entities/client-cache';
import { OPT_IN, UNSUPPORTED } from '../../model/graphcache/opt-in';
import { plural } from '../../model/wording/words';
import { Popover } from '../ui/Popover';
import type { Snapshot } from './use-entities';

function Explanation({ cache: { source, lacksWrites, isUnsupported, client } }: { cache: ClientCache }): ReactNode {
  if (source === 'store') {
    return (
      <>
        <p>These entities were read from Graphcache itself, with the app's own keys and its updaters' writes.</p>
        {lacksWrites && <p>Some writes were not recorded, so values may be out of date.</p>}
      </>
    );
  }
  return (
    <>
      <p>
        These entities were worked out from the recorded results, by <code>__typename</code> and <code>id</code> or{' '}
        <code>_id</code>. They show the last value that was seen, and nothing that a cache has dropped goes from them.
      </p>
      {client.cache === 'document' && <p>The document cache holds whole results. Those are under Operations.</p>}
      {lacksWrites && <p>The start of Graphcache's store was not recorded, and no whole copy of it had arrived.</p>}
      {isUnsupported && <p>{UNSUPPORTED}</p>}
      {client.cache === 'graphcache' && !lacksWrites && !isUnsupported && (
        <>
          <p>To see the real store, its misses and its warnings:</p>
          <pre className="code">{OPT_IN}</pre>
        </>
      )}
    </>
  );
}

/** Says where the entities come from, and of what moment they are. */
export function SourceLine({ snapshot: { cache, groups, moment, isSearched } }: { snapshot: Snapshot }): ReactNode {
  const count = groups.reduce((sum, { entities }) => sum + entities.length, 0);
  return (
    <div className={`cache-source ${moment ? 'is-past' : ''}`} data-testid="cache-source">
      <span className="ellipsis">
        {cache.source === 'store' ? "Graphcache's store" : 'Rebuilt from results'}
        {moment && `, as it was ${moment.side} the run`}
      </span>
      <Popover icon="help" label="Where these entities come from">
        <div className="cache-explanation">
          <Explanation cache={cache} />
        </div>
      </Popover>
      {cache.lacksWrites && <span className="badge warning">incomplete</span>}
      {cache.isUnsupported && (
        <span className="badge warning" title={UNSUPPORTED}>
          withDevtools needs a newer Graphcache
        </span>
      )}
      <span className="cache-count">
        {isSearched ? `${count.toLocaleString('en-US')} found` : plural(count, 'entity')}
      </span>
    </div>
  );
}

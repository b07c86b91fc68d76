import './cache.css';
import type { ReactNode } from 'react';
import { fieldLabel, keyLabel } from '../../model/entities/labels';
import { missesIn, warningsIn } from '../../model/entities/store-events';
import type { EntityKey } from '../../model/entities/types';
import type { Run } from '../../model/types';
import { useSecrets } from '../state/secrets';
import { Icon } from '../ui/Icon';
import { Secret } from '../ui/Secret';
import { showCacheAround } from './cache-state';
import { useDisguised } from './use-disguised';

const MAX_NOTES = 5;

/** What Graphcache lacked for a run, and what it warned of. Both come from `urql-lens/graphcache`. */
export function GraphcacheNotes({ run }: { run: Run }): ReactNode {
  const disguised = useDisguised();
  const secrets = useSecrets();
  const misses = missesIn(run.events);
  const warnings = warningsIn(run.events);
  const warningText = (parts: (string | EntityKey)[], label: (key: EntityKey) => string): string =>
    parts.map((part) => (typeof part === 'string' ? part : label(part))).join('');
  return (
    <>
      {misses.slice(0, MAX_NOTES).map(({ field, on }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: the list only grows, and masked entries look alike.
        <p key={index} data-testid="cache-miss">
          Graphcache had no value for{' '}
          <code className="token-key">
            <Secret text={fieldLabel(field)} disguise={disguised.field(field)} />
          </code>{' '}
          on{' '}
          <code>
            <Secret text={keyLabel(on)} disguise={disguised.key(on)} />
          </code>
        </p>
      ))}
      {misses.length > MAX_NOTES && <p className="muted">and for more fields, which are listed under Events</p>}
      {warnings.slice(0, MAX_NOTES).map((parts, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: as above.
        <p key={index} className="note warning cache-warning" data-testid="cache-warning">
          <Icon name="warning" size={14} /> <b>Graphcache:</b>{' '}
          <Secret text={warningText(parts, keyLabel)} disguise={secrets.text(warningText(parts, disguised.key))} />
        </p>
      ))}
      {warnings.length > MAX_NOTES && <p className="muted">More warnings are listed under Events</p>}
    </>
  );
}

export function CacheLinks({ run }: { run: Run }): ReactNode {
  return (
    <span className="links" data-testid="cache-links">
      {(['before', 'after'] as const).map((side) => (
        <button key={side} type="button" className="link" onClick={() => showCacheAround(run, side)}>
          {side} this run
        </button>
      ))}
    </span>
  );
}

import { type ReactNode, useMemo, useState } from 'react';
import { existsAt, holdsLink, linksIn, versionAt } from '../../model/entities/entity-table';
import { fieldLabel } from '../../model/entities/labels';
import type { Entity, Field, Origin, Version } from '../../model/entities/types';
import { formatClock, formatLeaf, isContainer } from '../../model/wording/format';
import { toJsonText } from '../../protocol/decode-value';
import { RunLink } from '../parts/run-labels';
import { tokenClass, ValueTree } from '../parts/ValueTree';
import { followLink, useCacheState } from '../state/cache-picks';
import { useSession } from '../state/recording';
import { IconButton } from '../ui/Icon';
import { Scroll } from '../ui/layout';
import { Secret } from '../ui/Secret';
import { useMore } from '../ui/use-more';
import { UNKNOWN_ENTITY } from './FieldList';
import { useDisguised } from './use-disguised';
import type { Snapshot } from './use-entities';

const FIRST_VERSIONS = 10;
const FIRST_LINKS = 20;
const MAX_LEAF_CHARS = 2000;

const WITHOUT_RUN: Partial<Record<Origin['kind'], string>> = {
  found: 'Found in the store',
  collected: 'Garbage collection',
};

function Links({ value, snapshot: { cache, position } }: { value: unknown; snapshot: Snapshot }): ReactNode {
  const disguised = useDisguised();
  const links = useMemo(() => linksIn(value), [value]);
  const [shown, more] = useMore(links, FIRST_LINKS);
  return (
    <span className="links">
      {shown.map(({ id }, index) => {
        const target = cache.table.entities.get(id);
        const key = `${index} ${id}`;
        if (!target) return <i key={key}>{UNKNOWN_ENTITY}</i>;
        const className = existsAt(target, position) ? 'link' : 'link muted is-gone';
        return (
          <button key={key} type="button" className={className} onClick={() => followFromHistory(target)}>
            {disguised.key(target.key)}
          </button>
        );
      })}
      {more}
    </span>
  );
}

/** The link goes with the history that it stood in, so the focus moves to the fields of its target. */
function followFromHistory(target: Entity): void {
  followLink(target);
  document.querySelector<HTMLElement>('.cache .fields')?.focus();
}

function Value({ field, version, snapshot }: { field: Field; version: Version; snapshot: Snapshot }): ReactNode {
  const disguised = useDisguised();
  const { value, under } = version;
  const names = useMemo(() => [...under, field.name.name], [under, field]);
  if (value === undefined) return <i className="token-quiet">removed</i>;
  if (holdsLink(value)) return <Links value={value} snapshot={snapshot} />;
  const isSecret = disguised.isSecret(field, version);
  if (isContainer(value) && !isSecret) return <ValueTree label="Value" value={value} names={names} maxRows={8} />;
  const text = isContainer(value) ? toJsonText(value).slice(0, MAX_LEAF_CHARS) : formatLeaf(value, MAX_LEAF_CHARS);
  return (
    <span className={tokenClass(value)}>
      <Secret text={text} disguise={disguised.preview(field, version, MAX_LEAF_CHARS)} />
    </span>
  );
}

/** A field's values, newest first, each with the run that wrote it. */
export function FieldHistory({ field, snapshot }: { field: Field; snapshot: Snapshot }): ReactNode {
  const session = useSession();
  const disguised = useDisguised();
  const [shown, setShown] = useState(FIRST_VERSIONS);
  const { versions, name, since } = field;
  const then = snapshot.moment && versionAt(field, snapshot.position);
  return (
    <section className="column" aria-label="History of the field" data-testid="history">
      <div className="toolbar pane-head history-head">
        <h3 className="ellipsis spacer">
          History of{' '}
          <code>
            <Secret text={fieldLabel(name)} disguise={disguised.field(name)} />
          </code>
        </h3>
        <IconButton icon="close" label="Close history" onClick={() => useCacheState.setState({ fieldId: undefined })} />
      </div>
      <Scroll>
        {versions
          .slice(-shown)
          .reverse()
          .map((version) => {
            const { at, kind, position, run: runId } = version.origin;
            const run = session.run(runId);
            return (
              <div key={`${position} ${kind}`} className="version" data-testid="version">
                <div className="mono version-value">
                  <Value field={field} version={version} snapshot={snapshot} />
                </div>
                <p className="version-origin">
                  {version === then && <span className="badge warning">on show</span>}
                  {kind === 'optimistic' && <span className="badge">optimistic</span>}
                  {run ? <RunLink run={run} /> : (WITHOUT_RUN[kind] ?? 'A run that is no longer retained')}
                  <time className="muted">{formatClock(at)}</time>
                </p>
              </div>
            );
          })}
        {versions.length > shown ? (
          <p className="version">
            <button type="button" className="link muted" onClick={() => setShown(shown + FIRST_VERSIONS)}>
              {versions.length - shown} earlier
            </button>
          </p>
        ) : (
          versions[0]?.origin.position !== since && <p className="version muted">Earlier values are not kept.</p>
        )}
      </Scroll>
    </section>
  );
}

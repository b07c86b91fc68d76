import { Fragment, type KeyboardEvent, type ReactNode, useMemo } from 'react';
import { holdsLink, linksIn, versionAt } from '../../model/entities/entity-table';
import { type Entity, type Field, Link } from '../../model/entities/types';
import { tokenClass } from '../parts/ValueTree';
import { followLink, useCacheState } from '../state/cache-picks';
import { useSession } from '../state/recording';
import { VirtualList } from '../ui/VirtualList';
import { useDisguised } from './use-disguised';
import type { Snapshot } from './use-entities';

const MAX_INLINE_LINKS = 12;
export const UNKNOWN_ENTITY = 'an entity that was not recorded';

/** A row cannot hold buttons. By keyboard, Enter follows a lone link, and the field's history has them all. */
function InlineLinks({ value, snapshot }: { value: unknown; snapshot: Snapshot }): ReactNode {
  const disguised = useDisguised();
  if (Array.isArray(value)) {
    return (
      <>
        <span className="token-quiet">({value.length.toLocaleString('en-US')})</span> [
        {value.slice(0, MAX_INLINE_LINKS).map((item, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: a list may hold one link twice.
          <Fragment key={index}>
            {index > 0 && ', '}
            <InlineLinks value={item} snapshot={snapshot} />
          </Fragment>
        ))}
        {value.length > MAX_INLINE_LINKS && ', …'}]
      </>
    );
  }
  if (!(value instanceof Link)) return <span className="token-quiet">null</span>;
  const target = snapshot.cache.table.entities.get(value.id);
  if (!target) return <span className="token-quiet">{UNKNOWN_ENTITY}</span>;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: see above.
    // biome-ignore lint/a11y/useKeyWithClickEvents: see above.
    <span
      className="link"
      onClick={(event) => {
        event.stopPropagation();
        followLink(target);
      }}
    >
      {disguised.key(target.key)}
    </span>
  );
}

function FieldRow({ field, snapshot }: { field: Field; snapshot: Snapshot }): ReactNode {
  const session = useSession();
  const disguised = useDisguised();
  const version = versionAt(field, snapshot.position);
  const origin = typeof version === 'object' ? version.origin : undefined;
  const renderValue = (): ReactNode => {
    if (typeof version !== 'object') return <i className="token-quiet">{version ? 'no longer known' : 'removed'}</i>;
    if (holdsLink(version.value)) return <InlineLinks value={version.value} snapshot={snapshot} />;
    const className = disguised.isSecret(field, version) ? 'secret' : tokenClass(version.value);
    return <span className={className}>{disguised.preview(field, version, 200)}</span>;
  };
  return (
    <>
      <span className="ellipsis mono spacer" data-testid="field">
        <span className="token-key">{disguised.field(field.name)}</span>: {renderValue()}
      </span>
      {origin?.kind === 'optimistic' && <span className="badge warning">optimistic</span>}
      <span className="ellipsis muted field-writer">{session.run(origin?.run)?.operation.label}</span>
      <span className="badge field-versions" title="Values in its history">
        {field.versions.length}
      </span>
    </>
  );
}

interface Props {
  snapshot: Snapshot;
  entity: Entity;
  selectedId?: string;
}

export function FieldList({ snapshot, entity, selectedId }: Props): ReactNode {
  const { position, cache } = snapshot;
  const rows = useMemo(
    () => [...entity.fields].filter(([, { name, since }]) => since <= snapshot.position && name.name !== '__typename'),
    [entity, snapshot],
  );
  const index = rows.findIndex(([id]) => id === selectedId);

  const onKeyDown = (event: KeyboardEvent): void => {
    const field = event.key === 'Enter' ? rows[index]?.[1] : undefined;
    const version = field && versionAt(field, position);
    const [link, ...others] = typeof version === 'object' ? linksIn(version.value) : [];
    const target = link && !others.length && cache.table.entities.get(link.id);
    if (target) followLink(target);
  };

  if (!rows.length) return <p className="column reading muted">No fields</p>;
  return (
    <VirtualList
      label="Fields"
      className="fields"
      items={rows}
      keyOf={([id]) => id}
      selected={index}
      revealKey={entity}
      onSelect={([fieldId]) => useCacheState.setState({ fieldId })}
      onKeyDown={onKeyDown}
      rowAttributes={() => ({ 'data-testid': 'field-row' })}
      renderRow={([, field]) => <FieldRow field={field} snapshot={snapshot} />}
    />
  );
}

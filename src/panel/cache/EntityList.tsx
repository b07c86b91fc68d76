import { type KeyboardEvent, type ReactNode, useMemo, useState } from 'react';
import type { TypeGroup } from '../../model/entities/entity-list';
import { holdsLink, versionAt, wasWrittenBy } from '../../model/entities/entity-table';
import type { Entity } from '../../model/entities/types';
import { selectEntity, toggleType, useCacheState } from '../state/cache-picks';
import { Icon } from '../ui/Icon';
import { type Items, VirtualList } from '../ui/VirtualList';
import { type Disguised, useDisguised } from './use-disguised';
import type { Snapshot } from './use-entities';

/** A larger group starts closed, so that it does not bury the types after it. */
const OPENS_UP_TO = 100;
const GIST_FIELDS = 6;
const NOT_IN_GIST = ['id', '_id', '__typename'];

type Row = TypeGroup | Entity;

const isGroup = (row: Row): row is TypeGroup => 'entities' in row;

/** Each type, and under it its entities if it is open. They are not copied, since there may be very many. */
function rowsOf(
  groups: readonly TypeGroup[],
  open: ReadonlySet<TypeGroup>,
): Items<Row> & { indexOf(row: Row): number } {
  let length = 0;
  const spans = groups.map((group) => {
    const span = { group, start: length, count: open.has(group) ? group.entities.length : 0 };
    length += 1 + span.count;
    return span;
  });
  return {
    length,
    at(given) {
      const index = given < 0 ? length + given : given;
      const span = index < length ? spans.findLast(({ start }) => start <= index) : undefined;
      return span && (index === span.start ? span.group : span.group.entities[index - span.start - 1]);
    },
    indexOf(row) {
      const span = spans.find(({ group }) => group.typename === row.typename);
      if (!span || isGroup(row)) return span?.start ?? -1;
      const index = span.group.entities.indexOf(row);
      return index >= 0 && index < span.count ? span.start + 1 + index : -1;
    },
  };
}

function gistOf(entity: Entity, { position }: Snapshot, disguised: Disguised): string {
  const parts: string[] = [];
  for (const field of entity.fields.values()) {
    const version = versionAt(field, position);
    if (typeof version !== 'object' || NOT_IN_GIST.includes(field.name.name)) continue;
    const label = disguised.field(field.name);
    const part = holdsLink(version.value) ? label : `${label}: ${disguised.preview(field, version, 60)}`;
    if (parts.push(part) === GIST_FIELDS) break;
  }
  return parts.join(', ');
}

export function EntityList({ snapshot, selected }: { snapshot: Snapshot; selected?: Entity }): ReactNode {
  const { groups, isSearched, moment } = snapshot;
  const toggled = useCacheState((state) => state.toggled);
  const trail = useCacheState((state) => state.trail);
  const disguised = useDisguised();
  // The cursor rests on a type until an entity is next selected.
  const [onType, setOnType] = useState<{ typename: string; trail: unknown }>();
  const cursorType = onType?.trail === trail ? onType.typename : undefined;

  const { rows, open } = useMemo(() => {
    const open = new Set(
      groups.filter(
        ({ typename, entities }) => toggled.get(typename) ?? (isSearched || entities.length <= OPENS_UP_TO),
      ),
    );
    return { rows: rowsOf(groups, open), open };
  }, [groups, toggled, isSearched]);
  const cursor = cursorType === undefined ? selected : groups.find(({ typename }) => typename === cursorType);
  const index = cursor ? rows.indexOf(cursor) : -1;

  const select = (row: Row): void => (isGroup(row) ? setOnType({ typename: row.typename, trail }) : selectEntity(row));

  const onKeyDown = (event: KeyboardEvent): void => {
    const row = index < 0 ? undefined : rows.at(index);
    if (!row || !['Enter', ' ', 'ArrowLeft', 'ArrowRight'].includes(event.key)) return;
    event.preventDefault();
    if (!isGroup(row)) {
      if (event.key === 'ArrowLeft') setOnType({ typename: row.typename, trail });
    } else toggleType(row.typename, event.key.startsWith('Arrow') ? event.key === 'ArrowRight' : !open.has(row));
  };

  return (
    <VirtualList
      isTree
      label="Entities"
      className="entities"
      items={rows}
      keyOf={(row) => (isGroup(row) ? `type ${row.typename}` : `entity ${row.id}`)}
      selected={index}
      revealKey={`${cursorType} ${selected?.id} ${index < 0}`}
      onSelect={select}
      onKeyDown={onKeyDown}
      rowAttributes={(row) =>
        isGroup(row)
          ? {
              'data-testid': 'type-row',
              'aria-level': 1,
              'aria-expanded': open.has(row),
              onClick() {
                select(row);
                toggleType(row.typename, !open.has(row));
              },
            }
          : { 'data-testid': 'entity-row', 'aria-level': 2, className: 'entity-row' }
      }
      renderRow={(row) =>
        isGroup(row) ? (
          <>
            <span className="tree-arrow">
              <Icon name={open.has(row) ? 'expanded' : 'next'} size={12} />
            </span>
            <b className="ellipsis">{row.typename}</b>
            <span className="badge">{row.entities.length.toLocaleString('en-US')}</span>
          </>
        ) : (
          <>
            <span className="ellipsis mono spacer">
              <span data-testid="entity-key">{disguised.key(row.key)}</span>{' '}
              <span className="muted">{gistOf(row, snapshot, disguised)}</span>
            </span>
            {moment && wasWrittenBy(row, moment.run.id) && (
              <span className="badge warning">{moment.side === 'after' ? 'changed' : 'will change'}</span>
            )}
          </>
        )
      }
    />
  );
}

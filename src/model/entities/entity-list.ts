import { toJsonText } from '../../protocol/decode-value';
import type { ClientCache } from './client-cache';
import { existsAt, holdsLink, type Steps, versionAt } from './entity-table';
import { keyLabel } from './labels';
import type { Entity, Position } from './types';

export interface TypeGroup {
  typename: string;
  entities: Entity[];
}

function matches(entity: Entity, position: Position, needle: string): boolean {
  const has = (text: string): boolean => text.toLowerCase().includes(needle);
  if (has(entity.typename) || has(keyLabel(entity.key))) return true;
  for (const [label, field] of entity.fields) {
    const version = versionAt(field, position);
    if (!version || label === '__typename') continue;
    if (has(label)) return true;
    if (version === 'forgotten') continue;
    const { value } = version;
    if (typeof value === 'string' ? has(value) : !holdsLink(value) && has(toJsonText(value))) return true;
  }
  return false;
}

/** The entities that there were at a position, by type: the root first, then in alphabetical order. */
export function* groupEntities({ table, rootId }: ClientCache, position: Position, search: string): Steps<TypeGroup[]> {
  const needle = search.trim().toLowerCase();
  const groups = new Map<string, TypeGroup>();
  for (const entity of table.entities.values()) {
    const { typename } = entity;
    if (existsAt(entity, position) && (!needle || matches(entity, position, needle))) {
      const group = groups.get(typename) ?? { typename, entities: [] };
      groups.set(typename, group);
      group.entities.push(entity);
    }
    yield;
  }
  const rootType = table.entities.get(rootId)?.typename;
  const rank = ({ typename }: TypeGroup): number => (typename === rootType ? 0 : 1);
  return [...groups.values()].sort((a, b) => rank(a) - rank(b) || a.typename.localeCompare(b.typename, 'en'));
}

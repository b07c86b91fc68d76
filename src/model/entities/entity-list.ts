import { toJsonText } from '../../protocol/decode-value';
import type { ClientCache } from './client-cache';
import { type EntityTable, existsAt, holdsLink, type Steps, versionAt } from './entity-table';
import { keyLabel } from './labels';
import { type Entity, NOW, type Position } from './types';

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

/** Without a search an entity takes less time than a pause does. */
const ENTITIES_PER_STEP = 500;

type Groups = Map<string, TypeGroup>;

function addTo(groups: Groups, entity: Entity): void {
  const { typename } = entity;
  const group = groups.get(typename) ?? { typename, entities: [] };
  groups.set(typename, group);
  group.entities.push(entity);
}

function inOrder(groups: Groups, { table, rootId }: ClientCache): TypeGroup[] {
  const rootType = table.entities.get(rootId)?.typename;
  const rank = ({ typename }: TypeGroup): number => (typename === rootType ? 0 : 1);
  return [...groups.values()].sort((a, b) => rank(a) - rank(b) || a.typename.localeCompare(b.typename, 'en'));
}

/** The entities that there were at a position, by type: the root first, then in alphabetical order. */
export function* groupEntities(cache: ClientCache, position: Position, search: string): Steps<TypeGroup[]> {
  const needle = search.trim().toLowerCase();
  const groups: Groups = new Map();
  let count = 0;
  for (const entity of cache.table.entities.values()) {
    if (existsAt(entity, position) && (!needle || matches(entity, position, needle))) addTo(groups, entity);
    if (needle || ++count % ENTITIES_PER_STEP === 0) yield;
  }
  return inOrder(groups, cache);
}

const current = new WeakMap<EntityTable, { groups: Groups; added: Entity[]; count: number }>();

/** All the entities that there are now. While they are only added to, the groups of the last call grow in place. */
export function* currentGroups(cache: ClientCache): Steps<TypeGroup[]> {
  const { table } = cache;
  const { added } = table;
  let known = current.get(table);
  if (known?.added !== added) {
    const count = added.length;
    const all = yield* groupEntities(cache, NOW, '');
    known = { groups: new Map(all.map((group) => [group.typename, group])), added, count };
    current.set(table, known);
  }
  for (const entity of added.slice(known.count)) addTo(known.groups, entity);
  known.count = added.length;
  return inOrder(known.groups, cache);
}

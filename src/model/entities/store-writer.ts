import { MASKED } from '../../protocol/mask';
import { type EntityTable, latest, linksIn, type Steps } from './entity-table';
import { fieldLabel } from './labels';
import type { Selections, Selector } from './selections';
import { listOf, readField, readKey, recordOf, unnest } from './store-events';
import { type Entity, Link, type Origin } from './types';

/** The root is the first entity that the page numbers. */
export const STORE_ROOT_ID = '1';

const readLink = (to: unknown): unknown =>
  Array.isArray(to) ? to.map(readLink) : typeof to === 'number' ? new Link(String(to)) : null;

/** Applies one reported write of Graphcache's store. */
export function* applyWrite(table: EntityTable, write: Record<string, unknown>, origin: Origin): Steps {
  const collection: Origin = { ...origin, run: undefined, kind: 'collected' };
  for (const number of listOf(write.collected)) {
    const entity = typeof number === 'number' ? table.entities.get(String(number)) : undefined;
    if (!entity) continue;
    for (const [fieldId, { name }] of entity.fields)
      table.write(entity, fieldId, name, { value: undefined, under: [], origin: collection });
    yield;
  }
  for (const sent of listOf(write.entities)) {
    const { entity: number, __typename: typename, named, changed, scalars } = recordOf(sent);
    if (typeof number !== 'number' || typeof typename !== 'string') continue;
    const entity = table.ensure(String(number), typename, () => readKey(named));
    const { under, value: byName } = unnest(scalars);
    for (const change of listOf(changed)) {
      const { slot, field, to } = recordOf(change);
      if (typeof slot !== 'number') continue;
      const name = readField(field);
      const label = fieldLabel(name);
      const value = to === undefined ? recordOf(recordOf(byName)[name.name])[slot] : readLink(to);
      // Fields whose arguments are masked look alike.
      table.write(entity, label.includes(MASKED) ? `${label} ${slot}` : label, name, { value, under, origin });
    }
    yield;
  }
}

/** The entities that a query reaches by following the store's links. */
export function* reachedBy(selector: Selector, table: EntityTable): Steps<Set<Entity>> {
  const root = table.entities.get(STORE_ROOT_ID);
  const queue: [Entity, Selections][] = root ? [[root, selector.root]] : [];
  const queued = new Map<Selections, Set<Entity>>();
  const reached = new Set<Entity>();
  for (const [entity, selections] of queue) {
    reached.add(entity);
    for (const field of selector.fields(selections, entity.typename).values()) {
      const stored = field.selections && entity.fields.get(fieldLabel(field));
      if (!field.selections || !stored) continue;
      const seen = queued.get(field.selections) ?? new Set<Entity>();
      queued.set(field.selections, seen);
      for (const { id } of linksIn(latest(stored).value)) {
        const target = table.entities.get(id);
        if (!target || seen.has(target)) continue;
        seen.add(target);
        queue.push([target, field.selections]);
        yield;
      }
    }
    yield;
  }
  return reached;
}

import type { Selector } from '../model/entities/selections';
import type { SentAccount } from '../protocol/graphcache-report';
import { isObject } from '../protocol/is-object';
import { sendName } from './naming';
import type { StoreView } from './store-view';
import type { Touches } from './touches';

/** An optimistic layer can hide that an entity has gone, so more than one is looked at. */
const SAMPLES = 3;

type DroppedType = Omit<SentAccount['droppedTypes'][number], 'on'> & { key: string };

/**
 * When a mutation with no updater returns an entity that nothing links to, Graphcache takes it for a new one, and
 * drops every other entity of its type. A few of those tell whether it did, and only then are all of them touched.
 */
export function touchDroppedTypes(
  { cache, mirror, options }: StoreView,
  { selector, rootType, data }: { selector: Selector; rootType: string; data: unknown },
  touches: Touches,
): DroppedType[] {
  const dropped = new Map<string, DroppedType>();
  for (const [alias, { name }] of selector.fields(selector.root, rootType)) {
    if (!isObject(data) || options.updates?.[rootType]?.[name]) continue;
    const returned = new Map<string, string>();
    for (const entity of [data[alias]].flat()) {
      const key = isObject(entity) && cache.keyOfEntity(entity);
      if (key) returned.set(key, String((entity as { __typename: unknown }).__typename));
    }
    for (const __typename of new Set(returned.values())) {
      const others = mirror.keysByType.get(__typename) ?? new Set<string>();
      const isGone = (key: string): boolean => cache.resolve(key, '__typename') === undefined;
      const samples: string[] = [];
      for (const key of others)
        if (!touches.byKey.get(key)?.removedBy && !returned.has(key) && samples.push(key) >= SAMPLES) break;
      if (dropped.has(__typename) || !samples.some(isGone)) continue;
      const gone = [...others].filter(isGone);
      for (const key of gone) Object.assign(touches.of(key), { isWhole: true, removedBy: 'type' });
      const own = [...returned.keys()].filter((key) => returned.get(key) === __typename);
      const key = own.find((one) => !mirror.entities.get(one)?.references) ?? (own[0] as string);
      const isNew = !mirror.field(key, '__typename') || !!mirror.field(key, '__typename')?.isOptimistic;
      dropped.set(__typename, { __typename, count: gone.length, key, isNew, field: sendName(name) });
    }
  }
  return [...dropped.values()];
}

import { quietly } from '../client-hook/quietly';
import type { Cache, GraphcacheOptions } from './api';

export interface UpdaterListener {
  onUpdater(): void;
  /** An entity that was written, and that no link may lead to. */
  onEntity(key: string): void;
}

const mapValues = <Value>(object: Record<string, Value | undefined> | undefined, map: (value: Value) => Value) =>
  object && Object.fromEntries(Object.entries(object).map(([name, value]) => [name, value && map(value)]));

/** The app's `updates` and `optimistic`, doing what they did and saying so. */
export function watchUpdaters(
  { updates, optimistic }: GraphcacheOptions,
  listener: UpdaterListener,
): Pick<GraphcacheOptions, 'updates' | 'optimistic'> {
  const note = quietly((cache: Cache, entities: unknown) => {
    for (const entity of [entities].flat()) {
      const key = cache.keyOfEntity(entity);
      if (key) listener.onEntity(key);
    }
  });

  const watched = (cache: Cache): Cache =>
    Object.assign(Object.create(cache), {
      link(entity, ...rest) {
        cache.link(entity, ...rest);
        note(cache, entity);
      },
      writeFragment(document, data, variables, name) {
        cache.writeFragment(document, data, variables, name);
        const fragment = document.definitions.find(
          (node) => node.typeCondition && (!name || node.name?.value === name),
        );
        note(cache, { __typename: fragment?.typeCondition?.name.value, ...data });
      },
    } satisfies Partial<Cache>);

  return {
    updates: mapValues(
      updates,
      (updaters) =>
        mapValues(updaters, (update) => (result, args, cache, info) => {
          listener.onUpdater();
          return update(result, args, watched(cache as Cache), info);
        }) ?? {},
    ),
    optimistic: mapValues(optimistic, (predict) => (args, cache, info) => {
      const prediction = predict(args, watched(cache as Cache), info);
      if (typeof prediction === 'object') note(cache as Cache, prediction);
      return prediction;
    }),
  };
}

import type { Exchange } from '@urql/core';
import { observeStore } from './observe-store';

/**
 * Shows Graphcache's real store, its misses and its warnings in the urql panel and in recordings.
 * In a production build it returns what it was given.
 *
 * @example
 * withDevtools(cacheExchange)({ keys, updates })
 */
export function withDevtools<CreateCache extends (options: never) => Exchange>(createCache: CreateCache): CreateCache {
  if (typeof createCache !== 'function') {
    throw new TypeError("urql-lens: withDevtools takes Graphcache's exchange: withDevtools(cacheExchange)(options).");
  }
  // Bundlers replace this expression even where there is no `process`, so it cannot be guarded by `typeof`.
  try {
    if (process.env.NODE_ENV !== 'production') {
      const createObserved = (options = {}): Exchange => observeStore(createCache as never, options ?? {});
      return createObserved as unknown as CreateCache;
    }
  } catch {
    // With no `process` and no bundler, nothing says that this is development.
  }
  return createCache;
}

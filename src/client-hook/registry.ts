import type { Hub } from './page-hub';

/** A connection to one viewer. */
export interface Link {
  add(hub: Hub): void;
  /** Returns a function to leave with. When the last user has left, the link sends what it has, and ends. */
  join(): () => void;
}

/**
 * Where all copies of the package in one page or process meet. A bundler can make several, as Next does, and they
 * can be of different releases: `connectViewer` uses only a hub's `open` and its log's `last`, which must stay.
 */
export interface Registry {
  hubs: Hub[];
  /** The connections to viewers, by address. */
  links: Map<string, Link>;
  /** What this page or process calls itself to a viewer. */
  secret?: string;
}

export function registry(): Registry {
  const key = Symbol.for('urql-lens.registry');
  const value: Registry = Reflect.get(globalThis, key) ?? { hubs: [], links: new Map() };
  Reflect.defineProperty(globalThis, key, { value, configurable: true });
  return value;
}

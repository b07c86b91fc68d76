import type { Hub } from './page-hub';

/**
 * Where all copies of the package in one page or process meet. A bundler can make several, as Next does, and they
 * can be of different releases: `connectViewer` uses only a hub's `open` and its log's `last`, which must stay.
 */
export interface Registry {
  hubs: Hub[];
  /** The connections to viewers, by address. */
  links: Map<string, { users: number; add(hub: Hub): void; close(): void }>;
  /** What this page or process calls itself to a viewer. */
  secret?: string;
}

export function registry(): Registry {
  const key = Symbol.for('urql-lens.registry');
  const value: Registry = Reflect.get(globalThis, key) ?? { hubs: [], links: new Map() };
  Reflect.defineProperty(globalThis, key, { value, configurable: true });
  return value;
}

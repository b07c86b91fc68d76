import { isRecord, toJsonText } from '../protocol/decode-value';
import { isSameValue } from './same-value';

export type Change =
  | { type: 'added'; path: string; after: unknown }
  | { type: 'removed'; path: string; before: unknown }
  | { type: 'changed'; path: string; before: unknown; after: unknown }
  | { type: 'reordered'; path: string };

function identityOf(item: unknown): string | undefined {
  if (!isRecord(item)) return undefined;
  const id = item.id ?? item._id;
  if (typeof id !== 'string' && typeof id !== 'number') return identityOf(item.node);
  return typeof item.__typename === 'string' ? `${item.__typename}:${id}` : `id:${id}`;
}

/** Names list items by identity where they have one, and by position among those that have none. */
function byIdentity(list: unknown[]): Map<string, unknown> {
  const items = new Map<string, unknown>();
  const repeats = new Map<string, number>();
  for (const item of list) {
    const identity = identityOf(item) ?? '';
    const earlier = repeats.get(identity) ?? 0;
    repeats.set(identity, earlier + 1);
    items.set(identity ? (earlier ? `${identity} #${earlier + 1}` : identity) : String(earlier), item);
  }
  return items;
}

function diffMembers(
  before: Map<string, unknown>,
  after: Map<string, unknown>,
  pathOf: (name: string) => string,
  changes: Change[],
): void {
  for (const [name, item] of before)
    if (!after.has(name)) changes.push({ type: 'removed', path: pathOf(name), before: item });
  for (const [name, item] of after) {
    if (before.has(name)) diffInto(before.get(name), item, pathOf(name), changes);
    else changes.push({ type: 'added', path: pathOf(name), after: item });
  }
}

function diffInto(before: unknown, after: unknown, path: string, changes: Change[]): void {
  // Most of a result stays as it was, and this passes over it without building a path or a map.
  if (isSameValue(before, after)) return;
  if (Array.isArray(before) && Array.isArray(after)) {
    const [old, current] = [byIdentity(before), byIdentity(after)];
    diffMembers(old, current, (name) => `${path}[${name}]`, changes);
    const order = [...old.keys()].filter((name) => current.has(name));
    const isMoved = [...current.keys()].filter((name) => old.has(name)).some((name, index) => name !== order[index]);
    if (isMoved) changes.push({ type: 'reordered', path });
  } else if (isRecord(before) && isRecord(after)) {
    const fields = (object: object): Map<string, unknown> => new Map(Object.entries(object));
    diffMembers(fields(before), fields(after), (name) => (path ? `${path}.${name}` : name), changes);
  } else if (typeof before !== 'object' || typeof after !== 'object' || toJsonText(before) !== toJsonText(after)) {
    changes.push({ type: 'changed', path, before, after });
  }
}

/** The field names in a change's path, without the list items between them. */
export const namesIn = (path: string): string[] => path.replace(/\[[^\]]*]/g, '').split('.');

export function diffValues(before: unknown, after: unknown): Change[] {
  const changes: Change[] = [];
  diffInto(before, after, '', changes);
  return changes;
}

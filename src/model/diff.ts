import { decodeInSteps } from '../protocol/decode-in-steps';
import { isRecord, toJsonText } from '../protocol/decode-value';
import type { EncodedValue } from '../protocol/events';
import { isObject } from '../protocol/is-object';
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

type Steps<Outcome = void> = Generator<void, Outcome>;

const MEMBERS_PER_STEP = 50;
/** Two values are compared in one go only while that takes no more than this many members. */
const QUICK_MEMBERS = 500;

/** Most of a result stays as it was, and this passes over it without building a path or a map. */
function isSmallAndSame(before: unknown, after: unknown): boolean {
  let left = QUICK_MEMBERS;
  const isSame = (a: unknown, b: unknown): boolean => {
    if (--left < 0) return false;
    if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((one, i) => isSame(one, b[i]));
    if (!isRecord(a) || !isRecord(b)) return isSameValue(a, b);
    const names = Object.keys(a);
    return (
      names.length === Object.keys(b).length &&
      names.every((name) => Object.hasOwn(b, name) && isSame(a[name], b[name]))
    );
  };
  return isSame(before, after);
}

/** Names list items by identity where they have one, and by position among those that have none. */
function* byIdentity(list: unknown[]): Steps<Map<string, unknown>> {
  const items = new Map<string, unknown>();
  const repeats = new Map<string, number>();
  for (const item of list) {
    const identity = identityOf(item) ?? '';
    const earlier = repeats.get(identity) ?? 0;
    repeats.set(identity, earlier + 1);
    items.set(identity ? (earlier ? `${identity} #${earlier + 1}` : identity) : String(earlier), item);
    if (items.size % MEMBERS_PER_STEP === 0) yield;
  }
  return items;
}

function* byName(object: Record<string, unknown>): Steps<Map<string, unknown>> {
  const fields = new Map<string, unknown>();
  for (const name of Object.keys(object)) if (fields.set(name, object[name]).size % MEMBERS_PER_STEP === 0) yield;
  return fields;
}

/** Returns whether the members that both have stand in another order. */
function* diffMembers(
  before: Map<string, unknown>,
  after: Map<string, unknown>,
  pathOf: (name: string) => string,
  changes: Change[],
): Steps<boolean> {
  const order: string[] = [];
  let count = 0;
  for (const [name, item] of before) {
    if (after.has(name)) order.push(name);
    else changes.push({ type: 'removed', path: pathOf(name), before: item });
    if (++count % MEMBERS_PER_STEP === 0) yield;
  }
  let isMoved = false;
  let shared = 0;
  for (const [name, item] of after) {
    if (!before.has(name)) changes.push({ type: 'added', path: pathOf(name), after: item });
    else {
      if (order[shared++] !== name) isMoved = true;
      if (!isSmallAndSame(before.get(name), item)) yield* diffInto(before.get(name), item, pathOf(name), changes);
    }
    if (++count % MEMBERS_PER_STEP === 0) yield;
  }
  return isMoved;
}

function* diffInto(before: unknown, after: unknown, path: string, changes: Change[]): Steps {
  if (Array.isArray(before) && Array.isArray(after)) {
    const pathOf = (name: string): string => `${path}[${name}]`;
    const isMoved = yield* diffMembers(yield* byIdentity(before), yield* byIdentity(after), pathOf, changes);
    if (isMoved) changes.push({ type: 'reordered', path });
  } else if (isRecord(before) && isRecord(after)) {
    const pathOf = (name: string): string => (path ? `${path}.${name}` : name);
    yield* diffMembers(yield* byName(before), yield* byName(after), pathOf, changes);
  } else if (!isSameLeaf(before, after)) changes.push({ type: 'changed', path, before, after });
  yield;
}

function isSameLeaf(before: unknown, after: unknown): boolean {
  if (isSameValue(before, after)) return true;
  const isOpaque = (value: unknown): boolean => isObject(value) && !Array.isArray(value) && !isRecord(value);
  return isOpaque(before) && isOpaque(after) && toJsonText(before) === toJsonText(after);
}

/** The field names in a change's path, without the list items between them. */
export const namesIn = (path: string): string[] => path.replace(/\[[^\]]*]/g, '').split('.');

export function diffValues(before: unknown, after: unknown): Change[] {
  const changes: Change[] = [];
  for (const _ of diffInto(before, after, '', changes));
  return changes;
}

/** The same for two recorded values, in steps so short that a large pair does not hold the panel up. */
export function* diffInSteps(before: EncodedValue, after: EncodedValue): Steps<Change[]> {
  const changes: Change[] = [];
  yield* diffInto(yield* decodeInSteps(before), yield* decodeInSteps(after), '', changes);
  return changes;
}

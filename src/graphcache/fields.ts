import type { Operation } from '@urql/core';
import { type SelectedField, Selector } from '../model/entities/selections';
import { encodeValue } from '../protocol/encode-value';
import { isObject } from '../protocol/is-object';
import type { Cache, FieldInfo } from './api';

export interface FieldRef extends FieldInfo {
  /** Known where a selection named the field. Graphcache's API returns links and strings alike. */
  isLink?: boolean;
}

export const TYPENAME: FieldRef = { fieldKey: '__typename', fieldName: '__typename', arguments: null, isLink: false };

export const selectorOf = ({ query, variables }: Pick<Operation, 'query' | 'variables'>): Selector =>
  new Selector(query as ConstructorParameters<typeof Selector>[0], variables);

/** The arguments are read back from the key, which makes them plain JSON whatever the app gave. */
export function refOfKey(fieldKey: string, isLink?: boolean): FieldRef {
  const start = fieldKey.indexOf('(');
  return start < 0
    ? { fieldKey, fieldName: fieldKey, arguments: null, isLink }
    : { fieldKey, fieldName: fieldKey.slice(0, start), arguments: JSON.parse(fieldKey.slice(start + 1, -1)), isLink };
}

const refs = new WeakMap<SelectedField, FieldRef>();

export function refOf(cache: Cache, field: SelectedField): FieldRef {
  let ref = refs.get(field);
  if (!ref) {
    ref = refOfKey(cache.keyOfField(field.name, field.args), !!field.selections);
    refs.set(field, ref);
  }
  return ref;
}

/** The keys of the entities that a link leads to. */
export const keysIn = (link: unknown): string[] =>
  Array.isArray(link) ? link.flatMap(keysIn) : typeof link === 'string' ? [link] : [];

export const holdsNull = (value: unknown): boolean => value === null || (Array.isArray(value) && value.some(holdsNull));

export function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, i) => isSame(item, b[i]));
  return isObject(a) && isObject(b) && encodeValue(a) === encodeValue(b);
}

/** The value for a key, made if there is none yet. */
export function ensure<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

import { type Nested, nest, type SentField, type SentKey } from '../protocol/graphcache';
import { isObject } from '../protocol/is-object';
import type { GraphcacheOptions } from './api';
import { unobserved } from './unobserved';

const MAX_SEARCH_DEPTH = 4;
/** Each name is a level of nesting, and values are cut at a depth of 100. */
const MAX_NAMES = 40;

export const joinNames = (...lists: (readonly string[])[]): string[] => [...new Set(lists.flat())].slice(-MAX_NAMES);

/** A masker takes the last name for the value's own, so of several names the one that sounds secret goes last. */
const soundsSecret = (name: string): boolean => /token|secret|pass|key|session|auth|code|card|pin/i.test(name);
const secretLast = (names: string[]): string[] => [
  ...names.filter((name) => !soundsSecret(name)),
  ...names.filter(soundsSecret),
];

/** Like urql, reads no further into an object than its `toJSON` does. */
function asJson(given: unknown): unknown {
  const value = unobserved(given);
  return isObject(value) && typeof value.toJSON === 'function' ? value.toJSON() : value;
}

/** The names under which `source` holds a value that is part of `text`. */
function namesBehind(text: string, given: unknown, depth = 0): string[] {
  const source = asJson(given);
  if (!isObject(source) || depth > MAX_SEARCH_DEPTH) return [];
  const isPart = (value: unknown, level = 0): boolean =>
    typeof value === 'number' || typeof value === 'string'
      ? value !== '' && (text.includes(String(value)) || text.includes(JSON.stringify(value)))
      : Array.isArray(value) && level < MAX_SEARCH_DEPTH && value.some((item) => isPart(item, level + 1));
  return Object.entries(source).flatMap(([name, field]) => {
    const value = asJson(field);
    const inner = namesBehind(text, value, depth + 1);
    if (Array.isArray(source)) return inner;
    return name !== '__typename' && (inner.length || isPart(value)) ? [name, ...inner] : [];
  });
}

/** `by: $email` keeps its value under `email` too. A name within the value masks just its own part, and is left out. */
function sendArgument(value: unknown, variables: unknown): Nested {
  const text = JSON.stringify(value);
  return nest(
    joinNames(secretLast(namesBehind(text, variables).filter((name) => !text.includes(`"${name}":`)))),
    value,
  );
}

export const sendField = (name: string, args: object | null | undefined, variables: unknown): SentField => ({
  [name]: args
    ? Object.fromEntries(Object.entries(args).map(([argument, value]) => [argument, sendArgument(value, variables)]))
    : null,
});

export const plainKey = (text: string): SentKey => ({ lead: text, rest: nest([], ''), steps: [] });

/** `data` is what the key was made from, and `path` the fields that led to it. */
export function sendKey(
  key: string,
  typename: string,
  { data, path, variables }: { data: object; path: readonly string[]; variables?: unknown },
  { keys }: GraphcacheOptions,
): SentKey {
  const lead = key.startsWith(`${typename}:`) ? `${typename}:` : '';
  const rest = key.slice(lead.length);
  let sources = ['_id', 'id'];
  if (keys?.[typename]) {
    sources = namesBehind(rest, data);
    // A key that quotes no field may be worked out from any of them.
    if (!sources.length) sources = Object.keys(data).filter((name) => name !== '__typename');
  }
  return {
    lead,
    rest: nest([...path, ...joinNames(secretLast([...sources, ...namesBehind(rest, variables)]))], rest),
    steps: [],
  };
}

/** For a key that is not in the store. Only `data`, if the app gave any, says what it was made from. */
export function sendUnknownKey(key: string, options: GraphcacheOptions, variables?: unknown, data?: unknown): SentKey {
  const typename = isObject(data) ? String(data.__typename) : /^(\w+):[^.(]*$/.exec(key)?.[1];
  if (typename && (isObject(data) || !options.keys?.[typename]))
    return sendKey(key, typename, { data: isObject(data) ? data : {}, path: [], variables }, options);
  return plainKey(key.replace(/\(.*\)/s, '(…)').replace(/:.*/s, ':…'));
}

/** A field by its name alone. As the name of a property, it is never taken for a value to mask. */
export const sendName = (name: string): SentField => ({ [name]: null });

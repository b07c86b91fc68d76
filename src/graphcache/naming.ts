import { type Nested, nest, type SentField, type SentKey } from '../protocol/graphcache';
import { isObject } from '../protocol/is-object';
import type { GraphcacheOptions } from './api';

const MAX_SEARCH_DEPTH = 4;
/** Each name is a level of nesting, and values are cut at a depth of 100. */
const MAX_NAMES = 40;

export const joinNames = (...lists: (readonly string[])[]): string[] => [...new Set(lists.flat())].slice(-MAX_NAMES);

/** The names under which `source` holds a value that is part of `text`. */
function namesBehind(text: string, source: unknown, depth = 0): string[] {
  if (!isObject(source) || depth > MAX_SEARCH_DEPTH) return [];
  const isPart = (value: unknown): boolean =>
    typeof value === 'number' || typeof value === 'string'
      ? value !== '' && (text.includes(String(value)) || text.includes(JSON.stringify(value)))
      : Array.isArray(value) && value.some(isPart);
  return Object.entries(source).flatMap(([name, value]) => {
    const inner = namesBehind(text, value, depth + 1);
    if (Array.isArray(source)) return inner;
    return name !== '__typename' && (inner.length || isPart(value)) ? [name, ...inner] : [];
  });
}

/** `by: $email` keeps its value under `email` too. A name within the value masks just its own part, and is left out. */
function sendArgument(value: unknown, variables: unknown): Nested {
  const text = JSON.stringify(value);
  return nest(joinNames(namesBehind(text, variables).filter((name) => !text.includes(`"${name}":`))), value);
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
  { data, path }: { data: object; path: readonly string[] },
  { keys }: GraphcacheOptions,
): SentKey {
  const lead = key.startsWith(`${typename}:`) ? `${typename}:` : '';
  const rest = key.slice(lead.length);
  let sources = ['id', '_id'];
  if (keys?.[typename]) {
    sources = namesBehind(rest, data);
    // A key that quotes no field may be worked out from any of them.
    if (!sources.length) sources = Object.keys(data).filter((name) => name !== '__typename');
  }
  return { lead, rest: nest(joinNames(path, sources), rest), steps: [] };
}

/** For a key that is not in the store, so that nothing says what it was made from. */
export function sendUnknownKey(key: string, options: GraphcacheOptions): SentKey {
  const typename = /^(\w+):[^.(]*$/.exec(key)?.[1];
  if (typename && !options.keys?.[typename]) return sendKey(key, typename, { data: {}, path: [] }, options);
  return plainKey(key.replace(/\(.*\)/s, '(…)').replace(/:.*/s, ':…'));
}

import type { EncodedValue } from './events';

/** Values that JSON cannot hold are written as `{ "$lens": type, "text"?: string, "value"?: … }`. */
export const TAG = '$lens';

export const MAX_VALUE_CHARS = 8_000_000;
export const MAX_VALUE_DEPTH = 100;

const quote = JSON.stringify;
const tagged = (type: string, text?: string, value?: string): string =>
  `{"${TAG}":"${type}"${text === undefined ? '' : `,"text":${quote(text)}`}${value ? `,"value":${value}` : ''}}`;

/** Ends an object's fields in a `Contents`. */
export const END_OF_FIELDS = 0;

/** All that a plain object holds, depth first: a list's length and items, and an object's keys and values. */
export type Contents = unknown[];

export interface EncodeOptions {
  /** Reads just what urql reads of an operation's variables, and in the same way. */
  asVariables?: boolean;
  /** Keeps a dictionary, such as headers, from the fast walk. After meeting one, V8 runs that walk several times slower. */
  isDictionary?: boolean;
  /** Is called if the value is plain JSON. */
  onContents?(contents: Contents): void;
}

/** Vue's reactive proxies give the object behind them under this name. No effect depends on what is read from that. */
type MaybeReactive = { __v_raw?: object; toJSON?: unknown };

interface Walk {
  /** Absent if nobody wants the contents. */
  seen: Contents | undefined;
  count: number;
  /** Roughly how many characters the value may still take. */
  left: number;
}

/** Growing a list of contents costs more than filling it, so each starts with room for as much as the last one held. */
let lastLength = 0;
const MAX_ROOM = 100_000;

const isPlainLeaf = (value: unknown): boolean =>
  typeof value === 'number'
    ? Number.isFinite(value) && !Object.is(value, -0)
    : typeof value === 'boolean' || value === null;

/** Whether `JSON.stringify` would be faithful to `object`, within the walk's budget. This is the hook's hottest loop. */
function isPlain(object: MaybeReactive, walk: Walk, depth: number): boolean {
  if (depth >= MAX_VALUE_DEPTH || object.__v_raw || typeof object.toJSON === 'function') return false;
  const { seen } = walk;
  const prototype = Object.getPrototypeOf(object);
  if (prototype === Array.prototype) {
    const list = object as unknown[];
    if (seen) seen[walk.count++] = list.length;
    for (let i = 0; i < list.length; i++) {
      const item = list[i];
      if (seen) seen[walk.count++] = item;
      walk.left -= typeof item === 'string' ? item.length + 3 : 2;
      if (walk.left < 0) return false;
      if (typeof item === 'string') continue;
      if (!(typeof item === 'object' && item ? isPlain(item, walk, depth + 1) : isPlainLeaf(item))) return false;
    }
    return true;
  }
  if (prototype && prototype !== Object.prototype) return false;
  for (const key in object) {
    const field = (object as Record<string, unknown>)[key];
    if (seen) {
      seen[walk.count++] = key;
      seen[walk.count++] = field;
    }
    walk.left -= key.length + 5 + (typeof field === 'string' ? field.length : 0);
    if (walk.left < 0 || key === TAG) return false;
    if (typeof field === 'string') continue;
    if (!(typeof field === 'object' && field ? isPlain(field, walk, depth + 1) : isPlainLeaf(field))) return false;
  }
  if (seen) seen[walk.count++] = END_OF_FIELDS;
  return true;
}

const hasMethods = (object: object, ...names: string[]): boolean =>
  names.every((name) => typeof (object as Record<string, unknown>)[name] === 'function');

const rawOf = (object: object): object => {
  const raw = (object as MaybeReactive).__v_raw;
  return raw ? rawOf(raw) : object;
};

const isA = (value: object, className: string): boolean => {
  const type = (globalThis as Record<string, unknown>)[className];
  return typeof type === 'function' && value instanceof type;
};

/** These have a `toJSON`, but it says less than their fields do, or far too much. */
const isShownBetter = (object: object): boolean =>
  object instanceof Error || ArrayBuffer.isView(object) || isA(object, 'URL');

/** Host objects keep their state in getters on the prototype, so name the ones worth reading. */
const HOST_FIELDS: Record<string, string[]> = {
  Error: ['name', 'message', 'cause'],
  File: ['name', 'size', 'type'],
  Blob: ['size', 'type'],
  Request: ['method', 'url', 'headers'],
};

const RESPONSE_FIELDS = ['status', 'statusText', 'url', 'headers'];

const describeFunction = (value: { name: string }): string =>
  `${Object.prototype.toString.call(value) === '[object AsyncFunction]' ? 'async ' : ''}ƒ ${value.name}()`;

function encodeAnything(root: unknown, maxChars: number, asVariables: boolean | undefined): EncodedValue {
  const ancestors: object[] = [];
  let left = maxChars;

  const guarded = (read: () => unknown): string => {
    const depth = ancestors.length;
    try {
      return write(read());
    } catch (error) {
      left -= 40;
      return tagged('opaque', `threw ${error instanceof Error ? error.message : 'on read'}`);
    } finally {
      ancestors.length = depth;
    }
  };

  const writeList = (list: ArrayLike<unknown>): string => {
    const parts: string[] = [];
    while (parts.length < list.length && left > 0) parts.push(guarded(() => list[parts.length]));
    if (parts.length < list.length) parts.push(tagged('cut', `${list.length - parts.length} more items`));
    return `[${parts}]`;
  };

  const writeFields = (object: object, keys: string[]): string => {
    const parts: string[] = [];
    for (const key of keys) {
      left -= key.length + 3;
      if (left <= 0) {
        parts.push(`"…":${tagged('cut', `${keys.length - parts.length} more fields`)}`);
        break;
      }
      parts.push(`${quote(key)}:${guarded(() => (object as Record<string, unknown>)[key])}`);
    }
    return `{${parts}}`;
  };

  const writeObject = (given: object): string => {
    // urql reads variables through their proxies, which also unwrap the refs in them.
    const object = asVariables ? given : rawOf(given);
    const { toJSON } = object as MaybeReactive;
    if (typeof toJSON === 'function' && toJSON !== Date.prototype.toJSON && (asVariables || !isShownBetter(object))) {
      const json: unknown = toJSON.call(object);
      if (json !== object) return write(json);
    }
    if (Array.isArray(object)) return writeList(object);
    const prototype = Object.getPrototypeOf(object);
    let keys = ArrayBuffer.isView(object) ? ['byteLength'] : Object.keys(object);
    if (!prototype || !Object.getPrototypeOf(prototype)) {
      const fields = writeFields(object, keys);
      return keys.includes(TAG) ? tagged('instance', '', fields) : fields;
    }
    // A Vue ref's other fields lead to every effect that depends on it.
    if (!asVariables && keys.includes('__v_isRef')) return write((object as { _value?: unknown })._value);
    left -= 40;
    const label = String(prototype.constructor?.name ?? 'Object');
    if (object instanceof Date) return tagged('date', String(object.getTime()));
    // The built-in methods, because those of a reactive subclass or proxy would track the read.
    if (object instanceof Map)
      return tagged('map', undefined, writeList(Array.from(Map.prototype.entries.call(rawOf(object)))));
    if (object instanceof Set)
      return tagged('set', undefined, writeList(Array.from(Set.prototype.values.call(rawOf(object)))));
    if (isA(object, 'Node')) return tagged('opaque', `<${(object as Node).nodeName.toLowerCase()}>`);
    if (isA(object, 'Window')) return tagged('opaque', label);
    if (isA(object, 'RegExp') || isA(object, 'URL')) return tagged('instance', label, write({ text: String(object) }));
    // Headers, FormData and URLSearchParams. A ponyfill's classes are known only by their methods.
    if (hasMethods(object, 'append', 'get', 'forEach')) {
      const entries: Record<string, unknown> = Object.create(null);
      (object as FormData).forEach((entry, name) => {
        entries[name] = name in entries ? [entries[name], entry].flat() : entry;
      });
      return tagged('instance', label, writeFields(entries, Object.keys(entries)));
    }
    if ('status' in object && 'headers' in object && hasMethods(object, 'text')) {
      return tagged('instance', label, writeFields(object, RESPONSE_FIELDS));
    }
    const host = Object.keys(HOST_FIELDS).find((className) => isA(object, className));
    if (host) keys = Array.from(new Set((HOST_FIELDS[host] as string[]).filter((key) => key in object).concat(keys)));
    return tagged('instance', label, writeFields(object, keys));
  };

  const write = (value: unknown): string => {
    if (typeof value === 'object' && value) {
      left -= 2;
      const isCycle = ancestors.includes(value);
      if (isCycle || ancestors.length >= MAX_VALUE_DEPTH) {
        left -= 40;
        return isCycle ? tagged('opaque', 'circular') : tagged('cut', 'nested too deeply');
      }
      ancestors.push(value);
      const text = writeObject(value);
      ancestors.pop();
      return text;
    }
    let text: string;
    if (typeof value === 'string' && (value.length > left || quote(value).length > left + 2)) {
      const kept = Math.max(0, Math.min(left, value.length - 1, 10_000));
      text = tagged('cut', `${value.length - kept} more characters`, quote(value.slice(0, kept)));
    } else if (typeof value === 'function') text = tagged('opaque', describeFunction(value));
    else if (typeof value === 'symbol') text = tagged('opaque', value.toString());
    else if (value === undefined) text = tagged('undefined');
    else if (typeof value === 'bigint') text = tagged('bigint', String(value));
    else if (Object.is(value, -0)) text = tagged('number', '-0');
    else if (typeof value === 'number' && !Number.isFinite(value)) text = tagged('number', String(value));
    else text = quote(value);
    left -= text.length + 1;
    return text;
  };

  return guarded(() => root);
}

/** Takes a snapshot of any value. It never throws, and marks what it leaves out. */
export function encodeValue(
  value: unknown,
  maxChars: number = MAX_VALUE_CHARS,
  { asVariables, isDictionary, onContents }: EncodeOptions = {},
): EncodedValue {
  try {
    const walk: Walk = { seen: onContents && new Array(Math.min(lastLength, MAX_ROOM)), count: 0, left: maxChars };
    const text =
      !isDictionary && typeof value === 'object' && value && isPlain(value, walk, 0) && JSON.stringify(value);
    // The walk leaves out escapes and digits.
    if (text && text.length <= maxChars) {
      if (walk.seen) {
        lastLength = walk.seen.length = walk.count;
        onContents?.(walk.seen);
      }
      return text;
    }
  } catch {
    // A getter or proxy threw. The careful path says which.
  }
  return encodeAnything(value, maxChars, asVariables);
}

export const wasCut = (text: EncodedValue | undefined): boolean => text?.includes(`{"${TAG}":"cut"`) ?? false;

/** Stands for a value that was left out whole. */
export const encodeCut = (reason: string): EncodedValue => tagged('cut', reason);

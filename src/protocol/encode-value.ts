import type { EncodedValue } from './events';

/** Values that JSON cannot hold are written as `{ "$lens": type, "text"?: string, "value"?: … }`. */
export const TAG = '$lens';

export const MAX_VALUE_CHARS = 8_000_000;
export const MAX_VALUE_DEPTH = 100;

const quote = JSON.stringify;
const tagged = (type: string, text?: string, value?: string): string =>
  `{"${TAG}":"${type}"${text === undefined ? '' : `,"text":${quote(text)}`}${value ? `,"value":${value}` : ''}}`;

/** Returns the budget left after `value`, or a negative number if `JSON.stringify` would not be faithful. */
function measurePlain(value: unknown, budget: number, depth: number): number {
  if (typeof value === 'string') return budget - value.length - 3;
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0) ? budget - 2 : -1;
  if (typeof value === 'boolean' || value === null) return budget - 5;
  if (typeof value !== 'object' || depth >= MAX_VALUE_DEPTH) return -1;
  let left = budget - 2;
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) {
    const list = value as unknown[];
    for (let i = 0; i < list.length && left >= 0; i++) left = measurePlain(list[i], left, depth + 1);
    return left;
  }
  if (prototype && prototype !== Object.prototype) return -1;
  for (const key in value) {
    if (key === TAG || left < 0) return -1;
    left = measurePlain((value as Record<string, unknown>)[key], left - key.length - 3, depth + 1);
  }
  return left;
}

const isA = (value: object, className: string): boolean => {
  const type = (globalThis as Record<string, unknown>)[className];
  return typeof type === 'function' && value instanceof type;
};

/** Host objects keep their state in getters on the prototype, so name the ones worth reading. */
const HOST_FIELDS: Record<string, string[]> = {
  Error: ['name', 'message', 'cause'],
  File: ['name', 'size', 'type'],
  Blob: ['size', 'type'],
  Response: ['status', 'statusText', 'url', 'headers'],
  Request: ['method', 'url', 'headers'],
};

function encodeAnything(root: unknown, maxChars: number): EncodedValue {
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

  const writeObject = (object: object): string => {
    if (Array.isArray(object)) return writeList(object);
    const prototype = Object.getPrototypeOf(object);
    let keys = ArrayBuffer.isView(object) ? ['byteLength'] : Object.keys(object);
    if (!prototype || !Object.getPrototypeOf(prototype)) {
      const fields = writeFields(object, keys);
      return keys.includes(TAG) ? tagged('instance', '', fields) : fields;
    }
    left -= 40;
    const label = String(prototype.constructor?.name ?? 'Object');
    if (object instanceof Date) return tagged('date', String(object.getTime()));
    if (object instanceof Map) return tagged('map', undefined, writeList([...object]));
    if (object instanceof Set) return tagged('set', undefined, writeList([...object]));
    if (isA(object, 'Node')) return tagged('opaque', `<${(object as Node).nodeName.toLowerCase()}>`);
    if (isA(object, 'Window')) return tagged('opaque', label);
    if (isA(object, 'RegExp') || isA(object, 'URL')) return tagged('instance', label, write({ text: String(object) }));
    if (isA(object, 'Headers') || isA(object, 'FormData') || isA(object, 'URLSearchParams')) {
      const entries: Record<string, unknown> = Object.create(null);
      (object as FormData).forEach((entry, name) => {
        entries[name] = name in entries ? [entries[name], entry].flat() : entry;
      });
      return tagged('instance', label, writeFields(entries, Object.keys(entries)));
    }
    const host = Object.keys(HOST_FIELDS).find((className) => isA(object, className));
    if (host) keys = [...new Set([...(HOST_FIELDS[host] as string[]).filter((key) => key in object), ...keys])];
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
    } else if (typeof value === 'function') text = tagged('opaque', `ƒ ${value.name}()`);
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
export function encodeValue(value: unknown, maxChars: number = MAX_VALUE_CHARS): EncodedValue {
  try {
    const text = measurePlain(value, maxChars, 0) >= 0 && JSON.stringify(value);
    // The measure leaves out escapes and digits.
    if (text && text.length <= maxChars) return text;
  } catch {
    // A getter or proxy threw. The careful path says which.
  }
  return encodeAnything(value, maxChars);
}

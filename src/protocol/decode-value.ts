import { MAX_VALUE_DEPTH, TAG } from './encode-value';
import type { EncodedValue } from './events';
import { isDeeperThan } from './json-depth';

/** A tag wraps its value in up to three levels of JSON. */
const MAX_ENCODED_DEPTH = MAX_VALUE_DEPTH * 3 + 4;

/** Stands for what could not be copied (a function, a DOM node, a cycle) or was cut off at a limit. */
export class Placeholder {
  constructor(
    readonly text: string,
    readonly isCut: boolean = false,
  ) {}

  toJSON(): string {
    return `[${this.text}]`;
  }
}

const classNames = new WeakMap<object, string>();

/** The class that a decoded object had in the page, such as `File` or `CombinedError`. */
export const classNameOf = (value: object): string | undefined => classNames.get(value);

/** True for objects with fields, as opposed to lists, placeholders, dates, maps and sets. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

function reviveFields(fields: Record<string, unknown>): Record<string, unknown> {
  // `JSON.parse` made every key an own property, so even `__proto__` assigns as plain data.
  for (const key of Object.keys(fields)) fields[key] = revive(fields[key]);
  return fields;
}

function revive(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(revive);
  if (!isRecord(value)) return value;
  if (!Object.hasOwn(value, TAG)) return reviveFields(value);
  const text = typeof value.text === 'string' ? value.text : '';
  const items = (): unknown[] => (Array.isArray(value.value) ? value.value.map(revive) : []);
  switch (value[TAG]) {
    case 'undefined':
      return undefined;
    case 'number':
      return Number(text);
    case 'bigint':
      return /^-?\d{1,10000}$/.test(text) ? BigInt(text) : new Placeholder(`${text.slice(0, 50)}…n`);
    case 'date':
      return new Date(Number(text));
    case 'set':
      return new Set(items());
    case 'map':
      return new Map(items().map((entry) => (Array.isArray(entry) ? [entry[0], entry[1]] : ['…', entry])));
    case 'instance': {
      const fields = isRecord(value.value) ? reviveFields(value.value) : {};
      if (text) classNames.set(fields, text);
      return fields;
    }
    case 'cut':
      return new Placeholder(`${typeof value.value === 'string' ? `${value.value}… ` : ''}cut: ${text}`, true);
    default:
      return new Placeholder(text);
  }
}

/** Never throws: the text comes from a page or a file, and one bad value must not hide the rest. */
export function decodeValue(text: EncodedValue | undefined): unknown {
  if (text === undefined) return undefined;
  if (isDeeperThan(text, MAX_ENCODED_DEPTH)) return new Placeholder('cut: nested too deeply', true);
  try {
    const parsed: unknown = JSON.parse(text);
    return text.includes(`"${TAG}"`) ? revive(parsed) : parsed;
  } catch {
    return new Placeholder('unreadable value');
  }
}

export { wasCut } from './encode-value';

/** JSON for people and other tools: what JSON cannot hold becomes a string or a list. */
export function toJsonText(value: unknown, indent?: number): string {
  const replace = (_key: string, item: unknown): unknown => {
    if (typeof item === 'bigint' || (typeof item === 'number' && !Number.isFinite(item))) return String(item);
    return item instanceof Map || item instanceof Set ? [...item] : item;
  };
  return JSON.stringify(value, replace, indent) ?? 'undefined';
}

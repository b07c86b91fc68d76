import { isRecord } from '../protocol/decode-value';
import { TAG } from '../protocol/encode-value';
import type { EncodedValue } from '../protocol/events';

const MAX_CHARS = 5000;
const MAX_DEPTH = 4;
/** Long texts that start alike for this many characters, as cursors do, are shown from where they part. */
const MIN_SHARED_START = 10;
const KEPT_OF_START = 2;

/** How one variable, or one field of it, varies among the operations of a document. */
export interface Spread {
  distinctValues: number;
  sharedStart: string;
  fields: Map<string, Spread>;
}

const isPlain = (value: unknown): value is Record<string, unknown> => isRecord(value) && !Object.hasOwn(value, TAG);

function sharedStartOf(texts: readonly string[]): string {
  const [first = '', ...others] = new Set(texts);
  let length = 0;
  while (length < first.length && others.every((text) => text[length] === first[length])) length++;
  return others.length ? first.slice(0, length) : '';
}

function spreadAmong(values: readonly unknown[], depth: number): Spread {
  const objects = depth < MAX_DEPTH ? values.filter(isPlain) : [];
  const names = new Set(objects.flatMap(Object.keys));
  const valuesOf = (name: string): unknown[] =>
    objects.map((one) => (Object.hasOwn(one, name) ? one[name] : undefined));
  return {
    distinctValues: new Set(values.map((value) => JSON.stringify(value))).size,
    sharedStart: sharedStartOf(values.filter((value) => typeof value === 'string')),
    fields: new Map([...names].map((name) => [name, spreadAmong(valuesOf(name), depth + 1)])),
  };
}

function parse(variables: EncodedValue): unknown {
  try {
    return variables.length > MAX_CHARS ? undefined : JSON.parse(variables);
  } catch {
    return undefined;
  }
}

export const spreadOf = (siblings: readonly EncodedValue[]): Spread => spreadAmong(siblings.map(parse), 0);

/**
 * The variables for a label: those that vary most among the siblings come first.
 * `mayShorten` keeps a credential whole, so that it can still be recognised and masked.
 */
export function differingFirst(
  variables: EncodedValue,
  spread: Spread,
  mayShorten: (text: string) => boolean,
): EncodedValue {
  const arrange = (value: unknown, { sharedStart, fields }: Spread): unknown => {
    if (typeof value === 'string') {
      const isAlike = sharedStart.length >= MIN_SHARED_START && value.startsWith(sharedStart);
      const isLong = value.length > sharedStart.length && !value.includes(' ');
      return isAlike && isLong && mayShorten(value) ? `…${value.slice(sharedStart.length - KEPT_OF_START)}` : value;
    }
    if (!isPlain(value)) return value;
    const rank = (name: string): number => fields.get(name)?.distinctValues ?? Number.MAX_SAFE_INTEGER;
    return Object.fromEntries(
      Object.entries(value)
        .sort(([a], [b]) => rank(b) - rank(a))
        .map(([name, item]) => [name, fields.has(name) ? arrange(item, fields.get(name) as Spread) : item]),
    );
  };
  const value = parse(variables);
  return value === undefined ? variables : JSON.stringify(arrange(value, spread));
}

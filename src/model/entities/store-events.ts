import { decodeValue, isRecord } from '../../protocol/decode-value';
import type { EncodedValue, EventOf, LensEvent } from '../../protocol/events';
import { INNERMOST, STORE_MISS, STORE_WARNING } from '../../protocol/graphcache';
import type { EntityKey, FieldName, Names } from './types';

// Readers for the events of `urql-lens/graphcache`. Any part may be masked, cut or made up, so none of them throws.

export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export const recordOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});

export function unnest(nested: unknown): { under: Names; value: unknown } {
  const under: string[] = [];
  let inner = nested;
  while (isRecord(inner)) {
    const [name] = Object.keys(inner);
    if (name === undefined) break;
    inner = inner[name];
    if (name === INNERMOST) return { under, value: inner };
    under.push(name);
  }
  return { under, value: undefined };
}

export function readField(sent: unknown): FieldName {
  const [name = '?', given] = Object.entries(recordOf(sent))[0] ?? [];
  const args = Object.entries(recordOf(given)).map(([argument, nested]) => ({ argument, ...unnest(nested) }));
  if (!args.length) return { name };
  return {
    name,
    args: Object.fromEntries(args.map(({ argument, value }) => [argument, value])),
    argsUnder: new Map(args.map(({ argument, under }) => [argument, under])),
  };
}

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '?');

export function readKey(sent: unknown): EntityKey {
  const { lead, rest, steps } = recordOf(sent);
  const { under, value } = unnest(rest);
  return {
    lead: textOf(lead),
    rest: textOf(value),
    restUnder: under,
    steps: listOf(steps).map((step) => (typeof step === 'number' ? step : readField(step))),
  };
}

/** The types that have a custom key. It reads the start of a write, and leaves the entities unparsed. */
export const customTypesIn = (write: EncodedValue | undefined): string[] =>
  /^\{[^[{]*?"customTypes":"([\w ]+)"/.exec(write ?? '')?.[1]?.split(' ') ?? [];

export const isUnsupported = ({ name, detail }: EventOf<'debug'>): boolean =>
  name === STORE_MISS && !!detail?.startsWith('{"missing":[],"isUnsupported":true');

const detailsOf = (events: readonly LensEvent[], name: string): Record<string, unknown>[] =>
  events
    .filter((event): event is EventOf<'debug'> => event.type === 'debug' && event.name === name)
    .map(({ detail }) => recordOf(decodeValue(detail)));

/** The fields that Graphcache lacked when it read a run's query. */
export const missesIn = (events: readonly LensEvent[]): { field: FieldName; on: EntityKey }[] =>
  detailsOf(events, STORE_MISS)
    .flatMap(({ missing }) => listOf(missing).map(recordOf))
    .map(({ field, on }) => ({ field: readField(field), on: readKey(on) }));

/** Each of Graphcache's warnings, as text with the keys that it quotes. */
export const warningsIn = (events: readonly LensEvent[]): (string | EntityKey)[][] =>
  detailsOf(events, STORE_WARNING).map(({ parts }) =>
    listOf(parts).map((part) => (typeof part === 'string' ? part : readKey(part))),
  );

import { decodeValue, isRecord, wasCut } from '../protocol/decode-value';
import { type Change, diffValues } from './diff';
import type { Result } from './types';

/** The caches add `__typename` to what they send, and Graphcache takes it out again. */
function withoutTypenames(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutTypenames);
  if (!isRecord(value)) return value;
  const fields = Object.entries(value).filter(([name]) => name !== '__typename');
  return Object.fromEntries(fields.map(([name, item]) => [name, withoutTypenames(item)]));
}

/** What became of the server's data on its way to the app. It is empty for a result that came with no response. */
export function changesFromResponse({ response, event }: Result): Change[] {
  if (!response || response.data === event.data || wasCut(response.data) || wasCut(event.data)) return [];
  const [sent, got] = [response.data, event.data].map((data) => withoutTypenames(decodeValue(data) ?? null));
  return diffValues(sent, got);
}

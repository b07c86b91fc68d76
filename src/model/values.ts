import { decodeValue, isRecord } from '../protocol/decode-value';
import type { EncodedValue } from '../protocol/events';

export const hasData = (data: EncodedValue | undefined): data is EncodedValue => data !== undefined && data !== 'null';

/** The list of strings under `field`, or an empty one. */
export function stringsAt(encoded: EncodedValue | undefined, field: string): string[] {
  if (!encoded?.includes(field)) return [];
  const value = decodeValue(encoded);
  const list = isRecord(value) ? value[field] : undefined;
  return Array.isArray(list) ? list.filter((item) => typeof item === 'string') : [];
}

/** Reads them off the text, which is several times cheaper than parsing it. */
export function typenamesIn(data: EncodedValue): Set<string> {
  const typenames = new Set<string>();
  for (const match of data.matchAll(/"__typename":"(\w+)"/g)) typenames.add(match[1] as string);
  return typenames;
}

/** Calls `visit` with every object in a result, and the field names that lead to it. The path is reused. */
export function forEachObject(
  value: unknown,
  visit: (object: Record<string, unknown>, path: readonly string[]) => void,
  path: string[] = [],
): void {
  if (Array.isArray(value)) for (const item of value) forEachObject(item, visit, path);
  else if (isRecord(value)) {
    visit(value, path);
    for (const field in value) {
      if (typeof value[field] !== 'object') continue;
      path.push(field);
      forEachObject(value[field], visit, path);
      path.pop();
    }
  }
}

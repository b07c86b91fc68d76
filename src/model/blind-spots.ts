import { decodeValue, isRecord } from '../protocol/decode-value';
import { Selector } from './entities/selections';
import type { Operation, Result, Run } from './types';
import { stringsAt } from './values';

/** An empty list or a null. It holds no `__typename`, so the document cache cannot know which type belongs there. */
export interface BlindSpot {
  path: string[];
  kind: 'list' | 'null';
  /** It lies inside a list's items, where one that is empty is nothing unusual. */
  isNested: boolean;
  /** The type that stood there in this result's other items, or in the result before. */
  typename?: string;
}

const MAX_SPOTS = 20;

const known = new WeakMap<Result, BlindSpot[]>();

export function typenameAt(value: unknown, path: readonly string[]): string | undefined {
  if (Array.isArray(value)) {
    for (const item of value) {
      const found = typenameAt(item, path);
      if (found) return found;
    }
  }
  if (!isRecord(value)) return undefined;
  const [field, ...rest] = path;
  if (field !== undefined) return typenameAt(value[field], rest);
  return typeof value.__typename === 'string' ? value.__typename : undefined;
}

/** A list of strings has no type to know. */
function holdsObjects({ document, variables }: Operation, path: readonly string[]): boolean {
  if (!document.ast) return true;
  const selector = new Selector(document.ast, decodeValue(variables));
  let selections: typeof selector.root | undefined = selector.root;
  for (const field of path) selections &&= selector.fields(selections).get(field)?.selections;
  return !!selections;
}

function findSpots({ event, previous, run }: Result): BlindSpot[] {
  if (!event.data?.includes(':[]') && !event.data?.includes(':null')) return [];
  const data = decodeValue(event.data);
  const spots = new Map<string, BlindSpot>();
  const visit = (value: unknown, path: string[], isNested: boolean): void => {
    const kind = Array.isArray(value) && !value.length ? 'list' : value === null && path.length === 1 && 'null';
    if (kind && spots.size < MAX_SPOTS && !(isNested && kind === 'null'))
      spots.set(path.join('.'), { path, kind, isNested });
    else if (Array.isArray(value)) for (const item of value) visit(item, path, true);
    else if (isRecord(value))
      for (const field in value) if (typeof value[field] === 'object') visit(value[field], [...path, field], isNested);
  };
  visit(data, [], false);
  const before = spots.size ? decodeValue(previous?.data) : undefined;
  return [...spots.values()]
    .filter(({ path }) => holdsObjects(run.operation, path))
    .map((spot) => ({ ...spot, typename: typenameAt(data, spot.path) ?? typenameAt(before, spot.path) }));
}

/** The queries in use that a mutation has just left in the document cache, and that it may have been meant to drop. */
export function* blindSpotsAfter(mutation: Run): Generator<[query: Run, spot: BlindSpot]> {
  for (const { cached, lastResult } of mutation.operation.client.active) {
    if (!cached || cached.invalidatedBy !== undefined || !lastResult) continue;
    const spots = known.get(cached.result) ?? findSpots(cached.result);
    known.set(cached.result, spots);
    if (spots.length && stringsAt(lastResult.run.context, 'additionalTypenames').length) continue;
    for (const spot of spots) yield [lastResult.run, spot];
  }
}

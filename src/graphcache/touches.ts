import type { SelectedField, Selections, Selector } from '../model/entities/selections';
import type { SentGap } from '../protocol/graphcache-report';
import { isObject } from '../protocol/is-object';
import type { Cache } from './api';
import { ensure, type FieldRef, holdsNull, refOf, TYPENAME } from './fields';
import { joinNames } from './naming';

type Data = Record<string, unknown>;

/** The part of one entity that a write may have changed. */
export interface Touch {
  fields: Map<string, FieldRef>;
  isWhole?: boolean;
  /** The names that led to it. */
  path?: readonly string[];
  /** The objects that were written to it. */
  sources: Data[];
  /** The values that were written, by field key. Kept only for a mutation or subscription. */
  scalars?: Map<string, unknown>;
  /** What would have removed a field that is no longer there. */
  removedBy?: SentGap['by'];
  /** The keys of the fields in which the response had null because of an error. */
  errors?: Set<string>;
}

export interface Written {
  selector: Selector;
  selections: Selections;
  /** Absent where the data is not stored itself, as at the root of a mutation. */
  key?: string | null;
  typename?: string;
  data: unknown;
  /** An optimistic result has its fields by name, and not by alias. */
  isOptimistic?: boolean;
  /** The paths of the response's errors, each part followed by a dot. */
  errorPaths?: readonly string[];
}

/**
 * The fields that a write may have changed. Only these are compared with the store, so that a write costs what it
 * wrote, however much is stored.
 */
export class Touches {
  readonly byKey = new Map<string, Touch>();

  constructor(
    private readonly cache: Cache,
    private readonly rootKey: string,
  ) {}

  of(key: string): Touch {
    return ensure(this.byKey, key, () => ({ fields: new Map(), sources: [] }));
  }

  field(key: string, ref: FieldRef): Touch {
    const touch = this.of(key);
    if (!touch.fields.has(ref.fieldKey)) touch.fields.set(ref.fieldKey, ref);
    return touch;
  }

  has(key: string, fieldKey: string): boolean {
    const touch = this.byKey.get(key);
    return !!touch && (!!touch.isWhole || touch.fields.has(fieldKey));
  }

  add(other: Touches): void {
    for (const [key, { fields, isWhole, path, sources, removedBy, errors }] of other.byKey) {
      const touch = this.of(key);
      for (const ref of fields.values()) this.field(key, ref);
      if (path) touch.path = touch.path ? joinNames(touch.path, path) : path;
      if (!touch.sources.length) touch.sources = sources;
      touch.isWhole ||= isWhole;
      touch.errors ??= errors;
      touch.removedBy = removedBy ?? touch.removedBy;
    }
  }

  /** Follows a selection through the data that was written with it and, where the data does not tell, the store. */
  written({ selector, isOptimistic, errorPaths, ...start }: Written): void {
    const { cache, rootKey } = this;
    const paths = new Map<SelectedField, readonly string[]>();
    const followed = new Map<Selections, Set<string>>();

    const visit = (
      key: string | null | undefined,
      typename: unknown,
      data: Data | undefined,
      selections: Selections,
      path: readonly string[],
      at: string,
    ): void => {
      const touch = key ? this.of(key) : undefined;
      if (touch && key !== rootKey) {
        touch.fields.set(TYPENAME.fieldKey, TYPENAME);
        touch.path = touch.path && touch.path !== path ? joinNames(touch.path, path) : path;
      }
      if (data) touch?.sources.push(data);
      for (const [alias, field] of selector.fields(selections, typeof typename === 'string' ? typename : undefined)) {
        const value = data?.[isOptimistic ? field.name : alias];
        if (field.name === '__typename' || (data && value === undefined)) continue;
        const ref = refOf(cache, field);
        const here = errorPaths ? `${at}${alias}.` : '';
        touch?.fields.set(ref.fieldKey, ref);
        if (touch && errorPaths && hasErrorNull(value, here, errorPaths))
          touch.errors = (touch.errors ?? new Set<string>()).add(ref.fieldKey);
        if (touch && !start.key && !field.selections)
          touch.scalars = (touch.scalars ?? new Map()).set(ref.fieldKey, value);
        if (!field.selections) continue;
        const inner = ensure(paths, field, () => joinNames(path, [alias, field.name]));
        descend(value, key ? cache.resolve(key, ref.fieldKey) : undefined, field.selections, inner, here);
      }
    };

    const descend = (value: unknown, link: unknown, selections: Selections, path: readonly string[], at: string) => {
      const list = Array.isArray(value) ? value : !isObject(value) && Array.isArray(link) ? link : undefined;
      if (list && value !== null) {
        for (let index = 0; index < list.length; index++) {
          const item = list === value ? list[index] : undefined;
          descend(item, Array.isArray(link) ? link[index] : undefined, selections, path, at && `${at}${index}.`);
        }
      } else if (isObject(value)) {
        const own = cache.keyOfEntity(value);
        // A `keys` function may give another key each time that it is asked.
        const isStored = own === rootKey || (own && (own === link || cache.resolve(own, '__typename') !== undefined));
        const key = isStored || typeof link !== 'string' ? own : link;
        visit(key, value.__typename ?? (key && cache.resolve(key, '__typename')), value, selections, path, at);
      } else if (typeof link === 'string' && value !== null) {
        const seen = ensure(followed, selections, () => new Set<string>());
        if (seen.has(link)) return;
        seen.add(link);
        visit(link, cache.resolve(link, '__typename'), undefined, selections, path, at);
      }
    };

    if (isObject(start.data)) visit(start.key, start.typename, start.data, start.selections, [], '');
  }
}

/** An error makes its field null, or else the nearest field or list item above it that may be null. */
function hasErrorNull(value: unknown, at: string, errorPaths: readonly string[]): boolean {
  if (!holdsNull(value)) return false;
  if (!Array.isArray(value)) return errorPaths.some((path) => path.startsWith(at));
  return value.some((item, index) => hasErrorNull(item, `${at}${index}.`, errorPaths));
}

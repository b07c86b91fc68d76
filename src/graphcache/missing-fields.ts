import type { Operation } from '@urql/core';
import { type Selections, Selector } from '../model/entities/selections';
import { isObject } from '../protocol/is-object';
import type { Cache, GraphcacheOptions } from './api';

export interface MissingField {
  key: string;
  name: string;
  args?: object;
}

const MAX_MISSING = 20;

export const selectorOf = ({ query, variables }: Operation): Selector =>
  new Selector(query as ConstructorParameters<typeof Selector>[0], variables);

export function parseMiss(message: string): MissingField | undefined {
  const miss = /^(?:No value for|Got value "null" for required) field "(\w+)"(?: with args (.*))? on entity "(.*)"$/s;
  const [, name, args, key] = miss.exec(message) ?? [];
  return name && key ? { key, name, args: args ? JSON.parse(args) : undefined } : undefined;
}

/** Graphcache logs nothing when it fills a gap with null, so a partial result is compared with the store. */
export function gapsIn(
  data: unknown,
  operation: Operation,
  { cache, rootKey, resolvers }: { cache: Cache; rootKey: string } & Pick<GraphcacheOptions, 'resolvers'>,
): MissingField[] {
  const selector = selectorOf(operation);
  const gaps: MissingField[] = [];
  // A resolver may have meant its null.
  const resolved: MissingField[] = [];

  const visit = (value: unknown, link: unknown, selections: Selections): void => {
    if (gaps.length >= MAX_MISSING || !isObject(value)) return;
    if (Array.isArray(value)) {
      for (const [index, item] of value.entries()) visit(item, Array.isArray(link) && link[index], selections);
      return;
    }
    const key = cache.keyOfEntity(value) ?? link;
    if (typeof key !== 'string') return;
    const typename = key === rootKey ? key : String(cache.resolve(key, '__typename'));
    for (const [alias, { name, args, selections: inner, isCertain }] of selector.fields(selections, typename)) {
      const stored = cache.resolve(key, name, args);
      const hasResolver = !!resolvers?.[typename]?.[name];
      const isEmpty = value[alias] === null || (value[alias] === undefined && isCertain && name !== '__typename');
      if (isEmpty && stored === undefined) (hasResolver ? resolved : gaps).push({ key, name, args });
      else if (inner) visit(value[alias], hasResolver ? undefined : stored, inner);
    }
  };

  visit(data, rootKey, selector.root);
  return (gaps.length ? gaps : resolved).slice(0, MAX_MISSING);
}

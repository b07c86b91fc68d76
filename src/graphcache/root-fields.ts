import type { Operation } from '@urql/core';
import type { SelectedField } from '../model/entities/selections';
import type { SentAccount } from '../protocol/graphcache-report';
import type { ByName, GraphcacheOptions } from './api';
import { sendName } from './naming';

type Misplaced = SentAccount['roots'][number]['misplaced'];

const DEFAULT_ROOTS: Record<string, string> = { query: 'Query', mutation: 'Mutation', subscription: 'Subscription' };

/** Graphcache takes the names of the root types from its `schema` option, and never from a response. */
export const rootTypeOf = (kind: string, { schema }: GraphcacheOptions): string =>
  schema?.__schema?.[`${kind}Type`]?.name || (DEFAULT_ROOTS[kind] as string);

export const operationNameOf = ({ query }: Operation): string | undefined =>
  query.definitions.find((node) => node.kind === 'OperationDefinition')?.name?.value;

/** For a root field whose updater did not run: an updater that seems meant for it, where Graphcache does not look. */
export function findMisplacedUpdater(
  operation: Operation,
  [alias, { name }]: [string, SelectedField],
  options: GraphcacheOptions,
): Misplaced {
  const { kind } = operation;
  const { updates = {} } = options;
  const root = rootTypeOf(kind, options);
  const field = sendName(name);
  if (typeof updates[name] === 'function') return { field, isSure: true };

  const otherRoot = rootTypeOf(kind === 'mutation' ? 'subscription' : 'mutation', options);
  const types = new Set([DEFAULT_ROOTS[kind] as string, otherRoot, rootTypeOf('query', options)]);
  for (const type in updates) if (type.toLowerCase().includes(kind)) types.add(type);
  for (const type of types) {
    if (type === root || typeof updates[type]?.[name] !== 'function') continue;
    // Two roots may each have a field of one name, and `Subscription` may be an ordinary type of a shop's.
    const isSure = new RegExp(`^(root_?)?${kind}s?(_?root)?(_?type)?$`, 'i').test(type);
    return { __typename: type, field, isSure };
  }

  const other = likeName(operation, [alias, name], updates[root]);
  return other ? { __typename: root, field: sendName(other), isSure: false } : undefined;
}

/** The same for a mutation's field that has no optimistic function. */
export function findMisplacedOptimistic(
  operation: Operation,
  [alias, { name }]: [string, SelectedField],
  options: GraphcacheOptions,
): Misplaced {
  const { optimistic } = options;
  if (operation.kind !== 'mutation' || !optimistic || optimistic[name]) return undefined;
  const root = rootTypeOf('mutation', options);
  if (typeof (optimistic[root] as ByName<unknown> | undefined)?.[name] === 'function')
    return { __typename: root, field: sendName(name), isSure: true };
  const other = likeName(operation, [alias, name], optimistic);
  return other ? { field: sendName(other), isSure: false } : undefined;
}

/** An entry that is named after the operation or the field's alias, or after the field in another case. */
function likeName(operation: Operation, names: string[], entries: object | undefined): string | undefined {
  const likeNames = [...names, operationNameOf(operation)].map((name) => name?.toLowerCase());
  for (const other in entries) if (likeNames.includes(other.toLowerCase())) return other;
  return undefined;
}

/**
 * What `withDevtools` saw of the app's updaters, resolvers and optimistic functions.
 *
 * The page and the model use the same shapes, and differ in how they hold a key and a field. A `query` is an
 * operation's key. A `write` is the number of a `graphcacheWrite` event, by which the model finds the run.
 */
import type { SentField, SentKey } from './graphcache';

/** The entry of `updates`, `resolvers` or `optimistic` for one field of one type. */
export interface Callback<Field> {
  __typename: string;
  field: Field;
}

/** One thing that an updater asked of the cache. */
export interface Call<Key, Field> {
  call: 'invalidate' | 'link' | 'writeFragment' | 'updateQuery' | 'resolve' | 'readQuery' | 'readFragment';
  on?: Key;
  field?: Field;
  /** A whole type that was invalidated. */
  __typename?: string;
  /** How many of the entities or fields that it named were cached. */
  matched?: number;
  /** Where none was: the same field as it is cached, with other arguments. The nearest comes first. */
  cached?: Field[];
  /** The first of `cached` has all the arguments that were given, but more of them, or of other types. */
  isNearMiss?: boolean;
  /** The query of `updateQuery` could not be read from the cache. */
  gotNull?: boolean;
  /** The function given to `updateQuery` returned nothing to write. */
  wroteNothing?: boolean;
  /** What a link gained and lost. */
  added?: Key[];
  removed?: Key[];
}

export interface Updater<Key, Field> extends Callback<Field> {
  calls: Call<Key, Field>[];
  /** Counts those that `calls` has no room for, too. */
  callCount: number;
  isAsync?: boolean;
}

/** A root field of a mutation or subscription. */
export interface RootField<Field> extends Callback<Field> {
  hasUpdater: boolean;
  /** An updater that seems meant for this field, where Graphcache does not look. With no type, it is under none. */
  misplaced?: { __typename?: string; field: Field; isSure: boolean };
  /** The same for an optimistic function, which belongs under no type. */
  misplacedOptimistic?: RootField<Field>['misplaced'];
}

/** What a mutation, its optimistic update or a subscription's result did to the store. Long lists are cut. */
export interface Account<Key, Field> {
  roots: RootField<Field>[];
  updaters: Updater<Key, Field>[];
  /** How many entities with a key the result holds. */
  returned: number;
  changed: { on: Key; fields: Field[]; isNew: boolean; isRemoved: boolean }[];
  changedCount: number;
  /** New or changed entities that nothing links to, with the queries in use that have a list of their type, or an empty one. */
  unlinked: { on: Key; __typename: string; lists: number[]; emptyLists: number[] }[];
  /** Types that Graphcache dropped by itself, because of the entity `on`. */
  droppedTypes: { __typename: string; count: number; on: Key; isNew: boolean; field: Field }[];
  /** Fields that queries in use read from a returned entity, and that the result does not have. */
  leftOut: { on: Key; returned: Field[]; fields: Field[]; queries: number[]; given: Field[] }[];
  /** A field that keeps the value of an earlier write, although the result has another. */
  outranked?: { on: Key; field: Field; write: number };
  /** Queries that had read a field which has gone. */
  dropped: number[];
  /** What became of its optimistic update, with the fields in which the server differed. */
  outcome?: { verdict: 'confirmed' | 'replaced' | 'covered' | 'rolledBack'; differs: { on: Key; field: Field }[] };
}

/**
 * Why a read found nothing, or null, for `field` on the entity `on`.
 * - `absent`: the entity does not have the field.
 * - `gone`: the field leads to the entity `target`, which is not in the store.
 * - `unresolved`: its resolver returned `undefined`.
 * - `untyped`: its resolver returned something that is neither a key nor an object with a typename.
 * - `unkeyable`: its resolver returned an object that has no key, though the stored entity has one.
 * - `list`: its resolver returned a list, where the server sent one object.
 * - `errorNull`: it is null, from a response that had an error there.
 */
export interface Gap<Key, Field> {
  why: 'absent' | 'gone' | 'unresolved' | 'untyped' | 'unkeyable' | 'list' | 'errorNull';
  on: Key;
  field: Field;
  target?: Key;
  /** The resolver of this field, or the nearest one on the way to it. */
  resolver?: Callback<Field>;
  /** The type and the fields of the object that the resolver returned. */
  __typename?: string;
  has?: Field[];
  hasCustomKey?: boolean;
  /** Where the store itself links the field to, beside its resolver. */
  stored?: Key | null;
  /** The same field as it is cached, with more arguments or with arguments of other types. */
  cached?: Field[];
  /** The write that removed the value, that made it null, or that put the entity there optimistically. */
  write?: number;
  by?: 'updater' | 'type' | 'error' | 'optimistic';
  /** The write was an optimistic one, and its mutation has not finished. */
  isPending?: boolean;
  /** The entity is no part of the response at hand: a resolver brought it in. */
  isMerged?: boolean;
}

/** One place in which the result for the app is not the response. */
export interface Difference<Key, Field> {
  /** The names that lead there. The whole result has none. */
  path: Field[];
  gotNull: boolean;
  /** The lengths of a list, as sent and as delivered. */
  lengths?: [number, number];
  gap?: Gap<Key, Field>;
  by?: 'resolver' | 'optimistic' | 'updater' | 'sharedKey' | 'outranked' | 'fragment';
  resolver?: Callback<Field>;
  on?: Key;
  write?: number;
}

export interface Failure<Key, Field> extends Callback<Field> {
  role: 'updater' | 'optimistic' | 'resolver';
  error: string;
  /** The last read before it, if that found nothing. */
  after?: Call<Key, Field>;
  /** An async updater used the cache after Graphcache had finished with it. */
  isLate?: boolean;
}

export interface Report<Key, Field> {
  account?: Account<Key, Field>;
  differences?: Difference<Key, Field>[];
  failure?: Failure<Key, Field>;
}

export type SentCallback = Callback<SentField>;
export type SentCall = Call<SentKey, SentField>;
export type SentAccount = Account<SentKey, SentField>;
export type SentGap = Gap<SentKey, SentField>;
export type SentDifference = Difference<SentKey, SentField>;
export type SentReport = Report<SentKey, SentField>;

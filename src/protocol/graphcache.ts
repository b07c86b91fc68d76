/**
 * The debug events of `urql-lens/graphcache`.
 *
 * Masking goes by the names that a value stands under, and a normalised store has lost those: a key may be an
 * email address, and an entity may have come in under `creditCard`. So entities are known by number, and all of the
 * app's data is nested under the names it came with, where any masker finds it without knowing this format.
 *
 * An older panel passes over fields that it does not know, so a new fact is a new optional field.
 */
import type { SentGap, SentReport } from './graphcache-report';

export const STORE_WRITE = 'graphcacheWrite';
export const STORE_MISS = 'graphcacheMiss';
export const STORE_WARNING = 'graphcacheWarning';
/** One of the app's functions threw inside Graphcache. Its data is `{ report }`. */
export const STORE_THREW = 'graphcacheThrew';

/** No GraphQL name can be this. */
export const INNERMOST = '$';

/** A value under names: `{ me: { email: { $: value } } }`. */
export type Nested = Record<string, unknown>;

export const nest = (names: readonly string[], value: unknown): Nested =>
  names.reduceRight<Nested>((inner, name) => ({ [name]: inner }), { [INNERMOST]: value });

/** One property: the field's name, with its arguments, by name, if it has any. */
export type SentField = Record<string, Record<string, Nested> | null>;

/** `Todo:` and `1`, then the fields and list positions that lead to an embedded entity. */
export interface SentKey {
  lead: string;
  rest: Nested;
  steps: (SentField | number)[];
}

export type SentLink = number | null | SentLink[];

export interface SentEntity {
  entity: number;
  __typename: string;
  named: SentKey;
  /** The fields that changed. One with no `to` and nothing in `scalars` was removed. */
  changed: { slot: number; field: SentField; to?: SentLink }[];
  /** Values by field name, then by slot. */
  scalars: Nested;
}

/** `found` is what a read came across, such as data restored from storage. */
export type WriteKind = 'result' | 'optimistic' | 'found';

export interface SentWrite {
  /** Counts from 0, so that a reader can tell when it has missed one. A snapshot has the number of the next write. */
  write: number;
  kind: WriteKind;
  /** The types in the `keys` option, separated by spaces. */
  customTypes: string;
  /** It stands before `entities`, so that a reader can tell from the start of the text whether there is one. */
  report?: SentReport;
  entities: SentEntity[];
  /** The entities that garbage collection took since the last write. */
  collected: number[];
  /** Present on each piece of a copy of the whole store. `part` counts from 0. */
  snapshot?: { part: number; parts: number };
}

export interface SentMiss {
  missing: { field: SentField; on: SentKey }[];
  gaps?: SentGap[];
  /** This version of Graphcache cannot be observed, so nothing else will be reported. */
  isUnsupported?: true;
}

export interface SentWarning {
  parts: (string | SentKey)[];
}

/** A debug event that belongs to no operation. */
export interface StoreEvent {
  type: string;
  message: string;
  source: string;
  data: object;
}

/** `withDevtools` leaves a function under this symbol on its client, since the hook is in another bundle. */
export const STORE_SNAPSHOT: unique symbol = /* @__PURE__ */ Symbol.for('urql-lens.store');

/**
 * A copy of the client's whole store, for a reader that has missed some writes. It is empty without `withDevtools`.
 * These events go straight to the log: the app's own listeners on the debug bus expect an operation in each event.
 */
export const storeSnapshotOf = (client: object): StoreEvent[] =>
  (client as { [STORE_SNAPSHOT]?(): StoreEvent[] })[STORE_SNAPSHOT]?.() ?? [];

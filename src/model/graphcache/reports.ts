import * as v from 'valibot';
import { decodeValue, isRecord } from '../../protocol/decode-value';
import type { EventOf } from '../../protocol/events';
import { STORE_MISS, STORE_THREW, STORE_WRITE } from '../../protocol/graphcache';
import type * as Sent from '../../protocol/graphcache-report';
import { readField, readKey, recordOf } from '../entities/store-events';
import type { EntityKey, FieldName } from '../entities/types';

export type Callback = Sent.Callback<FieldName>;
export type Call = Sent.Call<EntityKey, FieldName>;
export type Updater = Sent.Updater<EntityKey, FieldName>;
export type RootField = Sent.RootField<FieldName>;
export type Account = Sent.Account<EntityKey, FieldName>;
export type Gap = Sent.Gap<EntityKey, FieldName>;
export type Difference = Sent.Difference<EntityKey, FieldName>;
export type Failure = Sent.Failure<EntityKey, FieldName>;
export type Report = Sent.Report<EntityKey, FieldName> & { isOptimistic: boolean };

const MAX_ITEMS = 50;

const list = <Item extends v.GenericSchema>(item: Item) => v.pipe(v.array(item), v.maxLength(MAX_ITEMS));
/** A part that is damaged, masked or from a later release is left out, and the rest still read. */
const maybe = <Part extends v.GenericSchema>(part: Part) => v.fallback(v.optional(part), undefined);

const key = v.pipe(v.unknown(), v.check(isRecord), v.transform(readKey));
const field = v.pipe(v.unknown(), v.check(isRecord), v.transform(readField));
const name = v.pipe(v.string(), v.regex(/^\w{1,200}$/));
const flag = maybe(v.boolean());
const count = v.number();
const callback = { __typename: name, field };

const call = v.object({
  call: v.picklist(['invalidate', 'link', 'writeFragment', 'updateQuery', 'resolve', 'readQuery', 'readFragment']),
  on: maybe(key),
  field: maybe(field),
  __typename: maybe(name),
  matched: maybe(count),
  cached: maybe(list(field)),
  isNearMiss: flag,
  gotNull: flag,
  wroteNothing: flag,
  added: maybe(list(key)),
  removed: maybe(list(key)),
});

const misplaced = maybe(v.object({ __typename: maybe(name), field, isSure: v.boolean() }));

const account = v.object({
  roots: list(v.object({ ...callback, hasUpdater: v.boolean(), misplaced, misplacedOptimistic: misplaced })),
  updaters: list(v.object({ ...callback, calls: list(call), callCount: count, isAsync: flag })),
  returned: count,
  changed: list(v.object({ on: key, fields: list(field), isNew: v.boolean(), isRemoved: v.boolean() })),
  changedCount: count,
  unlinked: list(v.object({ on: key, __typename: name, lists: list(count), emptyLists: list(count) })),
  droppedTypes: list(v.object({ ...callback, count, on: key, isNew: v.boolean() })),
  leftOut: list(
    v.object({ on: key, returned: list(field), fields: list(field), queries: list(count), given: list(field) }),
  ),
  outranked: maybe(v.object({ on: key, field, write: count })),
  dropped: list(count),
  outcome: maybe(
    v.object({
      verdict: v.picklist(['confirmed', 'replaced', 'covered', 'rolledBack']),
      differs: list(v.object({ on: key, field })),
    }),
  ),
});

const gap = v.object({
  why: v.picklist(['absent', 'gone', 'unresolved', 'untyped', 'unkeyable', 'list', 'errorNull']),
  on: key,
  field,
  target: maybe(key),
  resolver: maybe(v.object(callback)),
  __typename: maybe(name),
  has: maybe(list(field)),
  hasCustomKey: flag,
  stored: maybe(v.nullable(key)),
  cached: maybe(list(field)),
  write: maybe(count),
  by: maybe(v.picklist(['updater', 'type', 'error', 'optimistic'])),
  isPending: flag,
  isMerged: flag,
});

const difference = v.object({
  path: list(field),
  gotNull: v.boolean(),
  lengths: maybe(v.tuple([count, count])),
  gap: maybe(gap),
  by: maybe(v.picklist(['resolver', 'optimistic', 'updater', 'sharedKey', 'outranked', 'fragment'])),
  resolver: maybe(v.object(callback)),
  on: maybe(key),
  write: maybe(count),
});

const failure = v.object({
  ...callback,
  role: v.picklist(['updater', 'optimistic', 'resolver']),
  error: v.string(),
  after: maybe(call),
  isLate: flag,
});

const report = v.object({ account: maybe(account), differences: maybe(list(difference)), failure: maybe(failure) });
const gaps = v.fallback(list(gap), []);

/** Tells from the start of a write whether it has a report, so that the entities of one that has none stay unparsed. */
const HAS_REPORT = /^\{[^[{]*"report":/;

export const hasReport = ({ name, detail }: EventOf<'debug'>): boolean =>
  (name === STORE_WRITE || name === STORE_THREW) && HAS_REPORT.test(detail ?? '');

/** Each rule asks about an event in turn, so the last answer is kept. */
let last: { detail: string | undefined; report: Report | undefined } | undefined;

export function reportOf(event: EventOf<'debug'>): Report | undefined {
  if (!hasReport(event)) return undefined;
  if (!last || last.detail !== event.detail) {
    const detail = recordOf(decodeValue(event.detail));
    const { success, output } = v.safeParse(report, detail.report);
    last = {
      detail: event.detail,
      report: success ? { ...output, isOptimistic: detail.kind === 'optimistic' } : undefined,
    };
  }
  return last.report;
}

export const gapsOf = ({ name, detail }: EventOf<'debug'>): Gap[] =>
  name === STORE_MISS ? v.parse(gaps, recordOf(decodeValue(detail)).gaps) : [];

import type { Operation } from '@urql/core';
import type { Selector } from '../model/entities/selections';
import type { SentAccount } from '../protocol/graphcache-report';
import { isObject } from '../protocol/is-object';
import type { CallbackRun } from './activity';
import { ensure, isSame, refOf } from './fields';
import { sendName } from './naming';
import type { Prediction } from './predictions';
import { findMisplacedOptimistic, findMisplacedUpdater, rootTypeOf } from './root-fields';
import type { Change, KnownField } from './store-mirror';
import type { StoreView } from './store-view';
import type { Touches } from './touches';

/** One write of a mutation or subscription, once it has been compared with the mirror. */
export interface AccountFacts {
  operation: Operation;
  selector: Selector;
  data: unknown;
  isOptimistic: boolean;
  /** The number of this write, and what its updaters touched. */
  write: number;
  updated: Touches;
  response: Touches;
  runs: readonly CallbackRun[];
  changes: readonly Change[];
  /** The fields that the mutation's optimistic update had set. */
  predictions?: readonly Prediction[];
}

const MAX_ENTITIES = 5;
const MAX_FIELDS = 8;
const MAX_QUERIES = 50;

const fieldOf = ({ before, after }: Change): KnownField => (after ?? before) as KnownField;
const isTypename = (change: Change): boolean => fieldOf(change).ref.fieldKey === '__typename';

export function accountOf(view: StoreView, facts: AccountFacts): Omit<SentAccount, 'updaters' | 'droppedTypes'> {
  const { mirror, queries, rootKey } = view;
  const { response, changes, isOptimistic } = facts;
  const byKey = new Map<string, Change[]>();
  for (const change of changes) ensure(byKey, change.key, (): Change[] => []).push(change);
  const isNew = (key: string): boolean => !!byKey.get(key)?.some((change) => isTypename(change) && !change.before);
  const isKeyed = (key: string): boolean => key !== rootKey && !mirror.entities.get(key)?.named?.steps.length;
  const returned = [...response.byKey.keys()].filter(isKeyed);

  const changed = [...byKey].slice(0, MAX_ENTITIES).map(([key, own]) => ({
    on: view.nameOf(key),
    fields: own
      .filter((change) => !isTypename(change))
      .slice(0, MAX_FIELDS)
      .map((change) => fieldOf(change).sent),
    isNew: isNew(key),
    isRemoved: own.some((change) => isTypename(change) && !change.after),
  }));

  const unlinked = returned
    .filter((key) => byKey.has(key) && mirror.field(key, '__typename') && !mirror.entities.get(key)?.references)
    // A resolver can lead a query to an entity without any link.
    .filter((key) => !queries.readersOf(key, '__typename').length)
    .slice(0, MAX_ENTITIES)
    .map((key) => {
      const __typename = mirror.entities.get(key)?.typename ?? '';
      const lists = queries.activeWhere(({ listed }) => listed.has(__typename));
      const emptyLists = queries.activeWhere(({ listed, hasEmptyList }) => hasEmptyList && !listed.has(__typename));
      return {
        on: view.nameOf(key),
        __typename,
        lists: lists.slice(0, MAX_QUERIES),
        emptyLists: emptyLists.slice(0, MAX_QUERIES),
      };
    });

  const dropped = new Set<number>();
  for (const change of isOptimistic ? [] : changes) {
    for (const query of change.after ? [] : queries.readersOf(change.key, fieldOf(change).ref.fieldKey)) {
      dropped.add(query);
      // It is no longer cached, so the next write cannot drop it again.
      queries.delete(query);
    }
  }
  const inactiveFirst = [...dropped].sort((a, b) => +queries.active.has(a) - +queries.active.has(b));

  const known = isOptimistic ? [] : returned.filter((key) => !isNew(key)).slice(0, MAX_ENTITIES);
  return {
    roots: rootsOf(view, facts),
    returned: returned.length,
    changed,
    changedCount: byKey.size,
    unlinked,
    leftOut: known.flatMap((key) => leftOutOf(view, facts, key) ?? []),
    outranked: isOptimistic ? undefined : outrankedIn(view, facts),
    dropped: inactiveFirst.slice(0, MAX_QUERIES),
    outcome: facts.predictions && outcomeOf(view, facts, facts.predictions),
  };
}

function rootsOf(
  { options }: StoreView,
  { operation, selector, runs, isOptimistic }: AccountFacts,
): SentAccount['roots'] {
  const root = rootTypeOf(operation.kind, options);
  const fields = [...selector.fields(selector.root, root)].filter(([, { name }]) => name !== '__typename');
  return fields.slice(0, MAX_FIELDS).map((selected) => {
    const { name } = selected[1];
    const hasRun = runs.some(
      ({ role, typename, fieldName }) => role === 'updater' && typename === root && fieldName === name,
    );
    const hasUpdater = hasRun || !!options.updates?.[root]?.[name];
    const misplaced = hasUpdater || isOptimistic ? undefined : findMisplacedUpdater(operation, selected, options);
    const misplacedOptimistic = isOptimistic ? undefined : findMisplacedOptimistic(operation, selected, options);
    return { __typename: root, field: sendName(name), hasUpdater, misplaced, misplacedOptimistic };
  });
}

/** Graphcache orders results by when their operations started, so one that arrives last can still lie beneath another. */
function outrankedIn(view: StoreView, { response, updated, write }: AccountFacts): SentAccount['outranked'] {
  for (const [key, { sources, scalars }] of response.byKey) {
    for (const [fieldKey, value] of (sources.length === 1 && scalars) || []) {
      const known = view.mirror.field(key, fieldKey);
      if (known && known.write !== write && !updated.has(key, fieldKey) && !isSame(known.value, value))
        return { on: view.nameOf(key), field: known.sent, write: known.write };
    }
  }
  return undefined;
}

/** The values of a mutation's arguments by name, with those inside input objects. */
function argumentsOf({ cache }: StoreView, { selector }: AccountFacts): Map<string, unknown> {
  const given = new Map<string, unknown>();
  const visit = (input: unknown): void => {
    for (const [name, value] of Object.entries(isObject(input) && !Array.isArray(input) ? input : {})) {
      given.set(name, value);
      visit(value);
    }
  };
  for (const field of selector.fields(selector.root).values()) visit(refOf(cache, field).arguments);
  return given;
}

function leftOutOf(view: StoreView, facts: AccountFacts, key: string): SentAccount['leftOut'][number] | undefined {
  const { mirror, queries } = view;
  const written = facts.response.byKey.get(key)?.fields ?? new Map();
  const lacking = new Set<KnownField>();
  const readers = queries.activeWhere(({ fields }) => {
    const own = [...(fields.get(key)?.keys() ?? [])].filter((fieldKey) => !written.has(fieldKey));
    for (const field of own.flatMap((fieldKey) => mirror.field(key, fieldKey) ?? [])) lacking.add(field);
    return own.length;
  });
  if (!lacking.size) return undefined;
  const args = facts.operation.kind === 'mutation' ? argumentsOf(view, facts) : new Map<string, unknown>();
  const given = [...lacking].filter(
    ({ ref: { fieldName }, isLink, value }) => !isLink && args.has(fieldName) && !isSame(args.get(fieldName), value),
  );
  const returned = [...written.keys()].flatMap((at) => (at === '__typename' ? [] : (mirror.field(key, at) ?? [])));
  const send = (fields: Iterable<KnownField>) => [...fields].slice(0, MAX_FIELDS).map(({ sent }) => sent);
  return {
    on: view.nameOf(key),
    returned: send(returned),
    fields: send(lacking),
    queries: readers.slice(0, MAX_QUERIES),
    given: send(given),
  };
}

function outcomeOf(view: StoreView, facts: AccountFacts, predictions: readonly Prediction[]): SentAccount['outcome'] {
  const { mirror } = view;
  const now = ({ key, ref }: Prediction): unknown => mirror.field(key, ref.fieldKey)?.value;
  const wrong = predictions.filter((prediction) => !isSame(prediction.value, now(prediction)));
  const hasNoData =
    !isObject(facts.data) ||
    Object.entries(facts.data).every(([name, value]) => name === '__typename' || value === null);
  const isUndone =
    !facts.changes.length &&
    wrong.length === predictions.length &&
    wrong.every((one) => isSame(one.original?.value, now(one)));
  const isRolledBack = !isObject(facts.data) || (wrong.length > 0 && (hasNoData || isUndone));
  if (isRolledBack) return { verdict: 'rolledBack', differs: [] };
  // An entity with a made-up id goes as a whole, and takes its links with it.
  const differs = wrong
    .filter(({ key, ref }) => mirror.field(key, '__typename') && !mirror.field(key, ref.fieldKey)?.isLink)
    .slice(0, MAX_ENTITIES)
    .map(({ key, ref }) => ({ on: view.nameOf(key), field: view.sendField(key, ref, facts.operation.variables) }));
  // With no prediction left, a later optimistic update has covered all that this one set.
  if (!predictions.length) return { verdict: 'covered', differs };
  return { verdict: wrong.length ? 'replaced' : 'confirmed', differs };
}

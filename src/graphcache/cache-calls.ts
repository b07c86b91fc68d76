import { createRequest } from '@urql/core';
import type { Selections, Selector } from '../model/entities/selections';
import type { SentCall } from '../protocol/graphcache-report';
import { isObject } from '../protocol/is-object';
import type { CacheCall } from './activity';
import { type FieldRef, keysIn, refOf, refOfKey, selectorOf } from './fields';
import type { StoreView } from './store-view';
import type { Touches } from './touches';

type Document = Parameters<typeof createRequest>[0];

const MAX_LINKED = 3;

/** Graphcache takes a document as text, too. */
const selectorFor = (document: unknown, variables: unknown): Selector =>
  selectorOf({ query: createRequest(document as Document, {}).query, variables: variables as object });

function fragmentOf({ args: [document, data, variables, name] }: CacheCall, { cache }: StoreView) {
  const selector = selectorFor(document, variables);
  const fragment = selector.fragment(typeof name === 'string' ? name : undefined);
  const typename = fragment?.typeCondition.name.value;
  const entity = isObject(data) ? { __typename: typename, ...data } : data;
  const selections: Selections = fragment?.selectionSet.selections ?? [];
  return { selector, selections, entity, key: fragment ? cache.keyOfEntity(entity) : null };
}

function queryOf({ args: [request] }: CacheCall): Selector {
  const { query, variables } = request as { query: unknown; variables?: unknown };
  return selectorFor(query, variables);
}

/** The field that `invalidate`, `link` or `resolve` was given, by name and arguments or by key. */
function fieldOf({ method, args }: CacheCall, { cache }: StoreView): FieldRef | undefined {
  const given = method === 'link' && args.length < 4 ? undefined : (args[2] as object | undefined);
  if (typeof args[1] !== 'string' || !args[1]) return undefined;
  return refOfKey(cache.keyOfField(args[1], given), method === 'link' ? true : undefined);
}

/** A string that is no entity's key names a type. */
const isTypeName = ({ args: [entity, field] }: CacheCall, { mirror }: StoreView): boolean =>
  typeof entity === 'string' && !field && /^\w+$/.test(entity) && !mirror.entities.has(entity);

/** Adds what a call may have changed. */
export function touchCall(call: CacheCall, view: StoreView, touches: Touches, isOptimistic: boolean): void {
  const { method, key } = call;
  if (method === 'updateQuery') {
    const selector = queryOf(call);
    const { rootKey } = view;
    touches.written({
      selector,
      selections: selector.root,
      key: rootKey,
      typename: rootKey,
      data: call.data,
      isOptimistic,
    });
  } else if (method === 'writeFragment') {
    const { entity, ...fragment } = fragmentOf(call, view);
    if (fragment.key && isObject(entity))
      touches.written({ ...fragment, typename: String(entity.__typename), data: entity, isOptimistic });
  } else if (key) {
    const ref = fieldOf(call, view);
    for (const target of isTypeName(call, view) ? (view.mirror.keysByType.get(key) ?? []) : [key]) {
      const touch = ref ? touches.field(target, ref) : Object.assign(touches.of(target), { isWhole: true });
      touch.removedBy = 'updater';
    }
  }
}

/**
 * Says what a call named, and whether that was cached. It goes by the mirror, and so has to come before the write is
 * compared. `written` has what the result and earlier calls have stored since.
 */
export function describeCall(
  call: CacheCall,
  view: StoreView,
  variables: unknown,
  written?: Pick<Touches, 'has'>,
): SentCall {
  const { mirror, predictions, rootKey, cache } = view;
  const { method, args } = call;
  // An updater runs for the optimistic result first, and may have removed the field then.
  const before = (key: string, fieldKey: string): unknown => {
    const prediction = predictions.get(key, fieldKey);
    return (prediction ? prediction.original : mirror.field(key, fieldKey))?.value;
  };
  const isCached = (key: string, fieldKey: string): boolean =>
    before(key, fieldKey) !== undefined || !!mirror.field(key, fieldKey) || !!written?.has(key, fieldKey);
  const describeField = (key: string, ref: FieldRef, from = variables): Omit<SentCall, 'call'> => ({
    on: view.nameOf(key, from, args[0]),
    field: view.sendField(key, ref, from),
    ...(isCached(key, ref.fieldKey) ? { matched: 1 } : { matched: 0, ...view.otherArguments(key, ref) }),
  });

  if (method === 'updateQuery' || method === 'readQuery') {
    const selector = queryOf(call);
    const fields = [...selector.fields(selector.root, rootKey).values()].filter(({ name }) => name !== '__typename');
    const refs = fields.map((field) => refOf(cache, field));
    const ref = refs.find(({ fieldKey }) => !isCached(rootKey, fieldKey)) ?? refs[0];
    const from = { outer: variables, ...(args[0] as { variables?: object }).variables };
    return {
      call: method,
      ...(ref && describeField(rootKey, ref, from)),
      gotNull: call.foundNothing,
      wroteNothing: !call.data,
    };
  }
  if (method === 'writeFragment' || method === 'readFragment') {
    const { key, entity } = fragmentOf(call, view);
    if (!key) return { call: method };
    return { call: method, on: view.nameOf(key, variables, entity), matched: +isCached(key, '__typename') };
  }
  const { key } = call;
  const ref = fieldOf(call, view);
  if (!key) return { call: method };
  if (isTypeName(call, view)) {
    const removedEarlier = predictions
      .all()
      .filter(({ ref, original }) => ref.fieldKey === '__typename' && original?.value === key);
    return { call: method, __typename: key, matched: (mirror.keysByType.get(key)?.size ?? 0) + removedEarlier.length };
  }
  if (!ref && key === rootKey) {
    // Some versions take the root's name for a type that has no entities, and remove nothing.
    const [first] = mirror.entities.get(key)?.fields.keys() ?? [];
    const matched = +(!!first && cache.resolve(key, first) === undefined);
    return { call: method, on: view.nameOf(key), matched, isNearMiss: !!first && !matched };
  }
  if (!ref) return { call: method, on: view.nameOf(key, variables, args[0]), matched: +isCached(key, '__typename') };
  if (method !== 'link') return { call: method, ...describeField(key, ref) };

  const given = new Map<string, unknown>();
  for (const entity of [args[args.length - 1]].flat(Number.POSITIVE_INFINITY)) {
    const target = cache.keyOfEntity(entity);
    if (target) given.set(target, entity);
  }
  const earlier = new Set(keysIn(before(key, ref.fieldKey)));
  const name = (target: string) => view.nameOf(target, variables, given.get(target));
  return {
    call: method,
    ...describeField(key, ref),
    added: [...given.keys()]
      .filter((target) => !earlier.has(target))
      .slice(0, MAX_LINKED + 1)
      .map(name),
    removed: [...earlier]
      .filter((target) => !given.has(target))
      .slice(0, MAX_LINKED + 1)
      .map(name),
  };
}

import type { SelectedField, Selections, Selector } from '../model/entities/selections';
import type { SentDifference } from '../protocol/graphcache-report';
import { isObject } from '../protocol/is-object';
import { type FieldRef, isSame, refOf } from './fields';
import { sendName } from './naming';
import type { ReadTracer } from './read-tracer';
import { type StoreView, sendCallback } from './store-view';
import type { Touches } from './touches';

type Data = Record<string, unknown>;
type Culprit = Pick<SentDifference, 'by' | 'resolver' | 'on' | 'write'>;

export interface Delivery {
  selector: Selector;
  /** The type at the root of the operation. */
  rootType: string;
  /** The response's data, and the data that Graphcache passed on for it. */
  sent: Data;
  got: unknown;
  /** The number of the response's write. */
  write: number;
  /** What the response wrote, and what updaters wrote. */
  response: Touches;
  updated: Touches;
  trace(): ReadTracer;
}

/** A field of the response. `key` is that of its entity, where that is stored. */
interface Place {
  key: string | null;
  typename: string;
  field: SelectedField;
  ref: FieldRef;
  path: string[];
  culprit: Culprit;
}

const MAX_DIFFERENCES = 5;

/** Graphcache leaves out the typenames that it added to the request. */
function isDelivered(sent: unknown, got: unknown): boolean {
  if (Object.is(sent, got)) return true;
  if (Array.isArray(sent))
    return Array.isArray(got) && sent.length === got.length && sent.every((item, i) => isDelivered(item, got[i]));
  if (!isObject(sent) || !isObject(got)) return false;
  for (const name in sent) if (name !== '__typename' && !isDelivered(sent[name], got[name])) return false;
  return true;
}

/** Graphcache does not pass a response on: it writes it, and reads the operation back. This says what that changed. */
export function differencesIn(view: StoreView, delivery: Delivery): SentDifference[] {
  const { cache, mirror, activity, rootKey } = view;
  const { selector, rootType, response, updated, trace } = delivery;
  const found = new Map<string, SentDifference>();

  const add = (path: string[], difference: Omit<SentDifference, 'path'>): void => {
    const { by, resolver, gap } = difference;
    const cause = JSON.stringify([by, resolver, gap?.why, gap?.field, by || gap ? [] : path]);
    // Of all that one resolver changed, the length of a list tells the most.
    const isBetter = found.has(cause) ? difference.lengths && !found.get(cause)?.lengths : found.size < MAX_DIFFERENCES;
    if (isBetter) found.set(cause, { path: path.map(sendName), ...difference });
  };

  const isStored = (sent: unknown, stored: unknown, isLink: boolean): boolean => {
    if (!isLink || !isObject(sent)) return isSame(sent, stored);
    if (!Array.isArray(sent)) return typeof stored === 'string' && (cache.keyOfEntity(sent) ?? stored) === stored;
    return (
      Array.isArray(stored) && sent.length === stored.length && sent.every((item, i) => isStored(item, stored[i], true))
    );
  };

  const culpritOf = (key: string, alias: string, { fieldKey }: FieldRef, sent: Data, outer: Culprit): Culprit => {
    const resolver = activity.resolverOf(key, fieldKey);
    if (resolver) return { by: 'resolver', resolver: sendCallback(resolver) };
    const known = mirror.field(key, fieldKey);
    if (known?.isOptimistic) return { by: 'optimistic', on: view.nameOf(key), write: known.write };
    if (updated.has(key, fieldKey)) return { by: 'updater', on: view.nameOf(key) };
    const last = outer.by
      ? undefined
      : response.byKey
          .get(key)
          ?.sources.filter((other) => alias in other)
          .pop();
    const isShared = last && !isDelivered(sent[alias], last[alias]) && !isDelivered(last[alias], sent[alias]);
    if (isShared) return { by: 'sharedKey', on: view.nameOf(key) };
    const isOutranked = known && known.write !== delivery.write && !isStored(sent[alias], known.value, known.isLink);
    return isOutranked ? { by: 'outranked', on: view.nameOf(key), write: known.write } : outer;
  };

  const compareObject = (sent: Data, got: Data, selections: Selections, key: string | null, outer?: Place): void => {
    const typename = outer ? String(sent.__typename) : rootType;
    for (const [alias, field] of selector.fields(selections, typename)) {
      if (field.name === '__typename' || sent[alias] === undefined || isDelivered(sent[alias], got[alias])) continue;
      const ref = refOf(cache, field);
      const inherited = outer?.culprit ?? {};
      const culprit = key ? culpritOf(key, alias, ref, sent, inherited) : inherited;
      const place: Place = { key, typename, field, ref, path: [...(outer?.path ?? []), alias], culprit };
      if (got[alias] === undefined && !field.isCertain && !culprit.by)
        add(place.path, { gotNull: true, by: 'fragment', on: key ? view.nameOf(key) : undefined });
      else compareValue(sent[alias], got[alias], key && `${key}.${ref.fieldKey}`, place);
    }
  };

  const compareValue = (sent: unknown, got: unknown, embeddedKey: string | null, place: Place): void => {
    const { key, typename, field, ref, path, culprit } = place;
    if (found.size >= MAX_DIFFERENCES || isDelivered(sent, got) || (!field.selections && isSame(sent, got))) return;
    if (got == null) {
      const own = !key && field.selections && isObject(sent) && cache.keyOfEntity(sent);
      const tracer = trace();
      if (key) tracer.field(key, typename, field);
      else if (own && field.selections) tracer.returned(own, field.selections, { key: rootType, ref });
      const gap = (tracer.firstGap ?? tracer.errorNulls[0])?.sent;
      add(path, { gotNull: true, ...(gap ? { gap } : culprit) });
    } else if (Array.isArray(sent) && Array.isArray(got) && field.selections) {
      if (sent.length !== got.length) add(path, { gotNull: false, lengths: [sent.length, got.length], ...culprit });
      else sent.forEach((item, i) => void compareValue(item, got[i], embeddedKey && `${embeddedKey}.${i}`, place));
    } else if (isObject(sent) && isObject(got) && field.selections) {
      compareObject(sent, got, field.selections, cache.keyOfEntity(sent) ?? embeddedKey, place);
    } else add(path, { gotNull: false, ...culprit });
  };

  const { sent, got } = delivery;
  if (isDelivered(sent, got)) return [];
  if (isObject(got)) compareObject(sent, got, selector.root, rootType === rootKey ? rootKey : null);
  else add([], { gotNull: true, gap: rootType === rootKey ? trace().query().firstGap?.sent : undefined });
  return [...found.values()];
}

import type { SentField, SentKey } from '../protocol/graphcache';
import type { SentCall, SentCallback } from '../protocol/graphcache-report';
import type { Activity, CallbackRun } from './activity';
import type { Cache, GraphcacheOptions } from './api';
import { type FieldRef, isSame } from './fields';
import { sendField, sendName, sendUnknownKey } from './naming';
import { Predictions } from './predictions';
import { QueryIndex } from './query-index';
import { StoreMirror } from './store-mirror';

/** The root may hold one field for thousands of arguments. The newest are as telling as all of them. */
const MAX_COMPARED = 100;
const MAX_CACHED = 3;

type Args = Record<string, unknown>;

/** Graphcache's store, with all that is kept beside it. Its `cache` can be read only inside the probe. */
export class StoreView {
  readonly mirror: StoreMirror;
  readonly queries: QueryIndex;
  readonly predictions = new Predictions();

  constructor(
    readonly cache: Cache,
    readonly rootKey: string,
    readonly options: GraphcacheOptions,
    readonly activity: Activity,
    activeQueries: ReadonlySet<number>,
  ) {
    this.mirror = new StoreMirror(options, rootKey);
    this.queries = new QueryIndex(rootKey, activeQueries);
  }

  /** `data` is the object that the app named the entity by. */
  nameOf(key: string, variables?: unknown, data?: unknown): SentKey {
    return this.mirror.entities.get(key)?.named ?? sendUnknownKey(key, this.options, variables, data);
  }

  sendField(key: string, ref: FieldRef, variables: unknown): SentField {
    return this.mirror.field(key, ref.fieldKey)?.sent ?? sendField(ref.fieldName, ref.arguments, variables);
  }

  /** The same field as it is cached with other arguments, for one that is not cached. */
  otherArguments(key: string, ref: FieldRef): Pick<SentCall, 'cached' | 'isNearMiss'> {
    const others = this.mirror.variantsOf(key, ref.fieldName, MAX_COMPARED);
    const given = Object.entries((ref.arguments ?? {}) as Args);
    const near = others.find((other) => {
      const args = (other.ref.arguments ?? {}) as Args;
      return given.every(([name, value]) => value === null || isLike(value, args[name]));
    });
    if (!others.length) return {};
    const cached = [...new Set([...(near ? [near] : []), ...others])].slice(0, MAX_CACHED).map(({ sent }) => sent);
    // A field that was cached once is one that the app asks for, so its arguments are no mistake.
    return { cached, isNearMiss: !!near && !this.mirror.entities.get(key)?.removed?.has(ref.fieldKey) };
  }
}

/** Whether `cached` has all that `given` has, where `1` is like `"1"`. */
function isLike(given: unknown, cached: unknown): boolean {
  if (typeof given !== 'object' || typeof cached !== 'object') return String(given) === String(cached);
  if (!given || !cached || Array.isArray(given)) return isSame(given, cached);
  return Object.entries(given).every(([name, value]) => isLike(value, (cached as Args)[name]));
}

export const sendCallback = ({ typename, fieldName }: CallbackRun): SentCallback => ({
  __typename: typename,
  field: sendName(fieldName),
});

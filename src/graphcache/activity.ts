import type { SentCall } from '../protocol/graphcache-report';

/** One call of the app's on Graphcache's `cache`. */
export interface CacheCall {
  method: SentCall['call'];
  args: unknown[];
  /** The key of the entity that it named. */
  key?: string | null;
  /** What `updateQuery` wrote. */
  data?: unknown;
  /** A read that found nothing, which includes the read that `updateQuery` begins with. */
  foundNothing?: boolean;
}

/** One call by Graphcache of an updater, an optimistic function or a resolver. */
export interface CallbackRun {
  role: 'updater' | 'optimistic' | 'resolver';
  typename: string;
  fieldName: string;
  /** The part of the result that an updater was given. */
  parent?: unknown;
  returned?: unknown;
  /** Its writes to the cache. */
  calls: CacheCall[];
  lastRead?: CacheCall;
}

/** What the app's own functions have done inside Graphcache, since it was last reported. */
export class Activity {
  /** Goes off for a Graphcache that cannot be observed, which then gets the app's functions as they are. */
  isOn = true;
  /** Updaters and optimistic functions, in the order in which they ran. */
  runs: CallbackRun[] = [];
  /** Writes from elsewhere, such as a function inside an optimistic result. */
  looseCalls: CacheCall[] = [];
  /** By entity key and field key. */
  readonly resolved = new Map<string, CallbackRun>();
  current: CallbackRun | undefined;
  /** Graphcache's methods call each other, and only the app's own call counts. */
  isInCache = false;
  /** The last updater that returned a promise. */
  lastAsync: CallbackRun | undefined;
  onFailure: (run: CallbackRun, error: unknown, isLate: boolean) => void = () => {};

  resolverOf(key: string, fieldKey: string): CallbackRun | undefined {
    return this.resolved.size ? this.resolved.get(`${key}.${fieldKey}`) : undefined;
  }
}

export const isThenable = (value: unknown): boolean => typeof (value as PromiseLike<unknown>)?.then === 'function';

import type { Activity, CacheCall } from './activity';
import type { AppFunction, Cache } from './api';

const WRITES = ['invalidate', 'link', 'writeFragment', 'updateQuery'] as const;
const READS = ['resolve', 'readQuery', 'readFragment'] as const;

/**
 * Notes what the app asks of Graphcache's `cache`. The methods are replaced on the object itself, so that the app
 * keeps getting the one that Graphcache made. Nothing is read from the store here: within a write, that could make
 * Graphcache run queries again.
 */
export function watchCache(cache: Cache, activity: Activity): void {
  const methods = cache as unknown as Record<string, AppFunction>;

  const keyOf = (entity: unknown): string | null => {
    try {
      return cache.keyOfEntity(entity);
    } catch {
      // The app's `keys` function threw, as it will again for Graphcache.
      return null;
    }
  };

  const watchUpdate = (call: CacheCall, update: AppFunction): AppFunction =>
    function updateQueryCallback(data) {
      call.foundNothing = data === null;
      if (activity.current) activity.current.lastRead = call;
      activity.isInCache = false;
      try {
        call.data = update(data);
        return call.data;
      } finally {
        activity.isInCache = true;
      }
    };

  for (const method of [...WRITES, ...READS]) {
    const original = methods[method] as AppFunction;
    const isRead = (READS as readonly string[]).includes(method);
    const watched = function watchedMethod(this: unknown, ...args: unknown[]): unknown {
      const run = activity.current;
      if (activity.isInCache || run?.role === 'resolver' || (isRead && !run && !activity.lastAsync))
        return original.apply(this, args);
      const call: CacheCall = { method, args: [...args] };
      if (method === 'invalidate' || method === 'link' || method === 'resolve') call.key = keyOf(args[0]);
      if (method === 'updateQuery' && typeof args[1] === 'function')
        args[1] = watchUpdate(call, args[1] as AppFunction);
      activity.isInCache = true;
      try {
        const returned = original.apply(this, args);
        if (!isRead) (run?.calls ?? activity.looseCalls).push(call);
        else if (run) run.lastRead = Object.assign(call, { foundNothing: returned == null });
        return returned;
      } catch (error) {
        if (!run && activity.lastAsync) activity.onFailure(activity.lastAsync, error, true);
        throw error;
      } finally {
        activity.isInCache = false;
      }
    };
    Object.defineProperty(cache, method, { value: watched, configurable: true, writable: true });
  }
}

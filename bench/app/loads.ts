import {
  Client,
  cacheExchange,
  type Exchange,
  type ExecutionResult,
  fetchExchange,
  subscriptionExchange,
} from '@urql/core';
import { fetchOf, ITEMS, nextTask, ON_ITEMS, responsesOf } from './data.ts';

/**
 * Does `count` operations, and throws unless each of them gave the app its data. Gives the milliseconds that they took
 * by the clock, less any pauses between them. A paced load keeps only `pauseShare` of each pause.
 */
export type Run = (count: number, pauseShare?: number) => Promise<number>;

/** What a client is made of. `hook` stands first. */
export interface Parts {
  hook: Exchange[];
  graphcache(): Exchange;
}

type Load = (parts: Parts) => Promise<Run>;
type Cache = (parts: Parts) => Exchange;

const documentCache: Cache = () => cacheExchange;
const graphcache: Cache = (parts) => parts.graphcache();

const HITS_PER_TASK = 20;

/** About as deep as a component stands when React or Vue renders it. A stack costs by the frames that it takes. */
const FRAMEWORK_FRAMES = 40;

function underFramework<Value>(work: () => Value, frames: number = FRAMEWORK_FRAMES): Value {
  // Not a tail call, so that every engine keeps the frame.
  const value = frames ? underFramework(work, frames - 1) : work();
  return value;
}

/** Calls `work` from a timer. Each call's time includes the microtasks that it queued, and leaves out `getReady`. */
const paced =
  (intervalMs: number, work: () => void, getReady?: () => void): Run =>
  async (count, pauseShare = 1) => {
    let busyMs = 0;
    for (let done = 0; done < count; done++) {
      // A timer that another timer sets waits 4 ms at least.
      if (pauseShare < 1) await nextTask();
      if (pauseShare) await new Promise((resolve) => setTimeout(resolve, intervalMs * pauseShare));
      getReady?.();
      const start = performance.now();
      work();
      await undefined;
      busyMs += performance.now() - start;
    }
    return busyMs;
  };

const clientOf = (parts: Parts, cache: Cache, bytes: number): Client =>
  new Client({ url: '/', fetch: fetchOf(bytes), exchanges: [...parts.hook, cache(parts), fetchExchange] });

const cacheHits =
  (bytes: number, cache: Cache, intervalMs?: number): Load =>
  async (parts) => {
    const client = clientOf(parts, cache, bytes);
    await client.query(ITEMS, { page: 1 });
    const read = (): unknown => client.readQuery(ITEMS, { page: 1 })?.data;
    const hit = (): void => {
      if (!underFramework(read)) throw new Error('The cache missed.');
    };
    if (intervalMs) return paced(intervalMs, hit);
    return async (count) => {
      let busyMs = 0;
      for (let left = count; left > 0; left -= HITS_PER_TASK) {
        const start = performance.now();
        for (let done = Math.min(left, HITS_PER_TASK); done > 0; done--) hit();
        await undefined;
        busyMs += performance.now() - start;
        await nextTask();
      }
      return busyMs;
    };
  };

const freshResults =
  (bytes: number, cache: Cache): Load =>
  async (parts) => {
    const client = clientOf(parts, cache, bytes);
    const ask = () => client.query(ITEMS, { page: 1 }, { requestPolicy: 'network-only' }).toPromise();
    return async (count) => {
      const start = performance.now();
      for (let done = 0; done < count; done++) {
        if (!(await underFramework(ask)).data) throw new Error('The request failed.');
        await nextTask();
      }
      return performance.now() - start;
    };
  };

const subscription =
  (bytes: number, cache: Cache): Load =>
  async (parts) => {
    const responseAt = responsesOf(bytes);
    let [sent, received] = [0, 0];
    let message: ExecutionResult = {};
    let send = (): void => {};
    const transport = subscriptionExchange({
      forwardSubscription: () => ({
        subscribe(sink) {
          send = () => sink.next(message);
          return { unsubscribe() {} };
        },
      }),
    });
    const client = new Client({ url: '/', exchanges: [...parts.hook, cache(parts), transport] });
    client.subscription(ON_ITEMS, {}).subscribe(({ data }) => {
      if (data) received++;
    });
    const deliver = (): void => {
      send();
      if (!sent || received !== sent) throw new Error('An event did not reach the app.');
    };
    return paced(10, deliver, () => {
      message = JSON.parse(responseAt(++sent));
    });
  };

const LOADS = {
  'Cache hit, 2 kB': cacheHits(2000, documentCache),
  'Cache hit, 200 kB': cacheHits(200_000, documentCache),
  'Cache hit, 200 kB at 50/s': cacheHits(200_000, documentCache, 20),
  'Fresh result, 200 kB': freshResults(200_000, documentCache),
  'Graphcache hit, 2 kB': cacheHits(2000, graphcache),
  'Graphcache hit, 200 kB': cacheHits(200_000, graphcache),
  'Subscription, 2 kB at 100/s': subscription(2000, documentCache),
  'Graphcache fresh result, 200 kB': freshResults(200_000, graphcache),
  'Graphcache subscription, 2 kB at 100/s': subscription(2000, graphcache),
} satisfies Record<string, Load>;

export type LoadName = keyof typeof LOADS;

export const startLoad = (name: LoadName, parts: Parts): Promise<Run> => LOADS[name](parts);

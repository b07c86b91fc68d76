import { Client, cacheExchange, type Exchange, fetchExchange, subscriptionExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { fetchOf, ITEMS, nextTask, ON_ITEMS, responsesOf } from './data';

/** Does `count` operations, and throws unless each of them gave the app its data. */
type Run = (count: number) => Promise<void>;
type Load = (hook: Exchange[]) => Promise<Run>;

const HITS_PER_TASK = 20;

const cacheHits =
  (bytes: number, createCache: () => Exchange): Load =>
  async (hook) => {
    const client = new Client({ url: '/', fetch: fetchOf(bytes), exchanges: [...hook, createCache(), fetchExchange] });
    await client.query(ITEMS, { page: 1 });
    return async (count) => {
      for (let done = 1; done <= count; done++) {
        if (!client.readQuery(ITEMS, { page: 1 })?.data) throw new Error('The cache missed.');
        if (done % HITS_PER_TASK === 0) await nextTask();
      }
    };
  };

const freshResults =
  (bytes: number): Load =>
  async (hook) => {
    const client = new Client({ url: '/', fetch: fetchOf(bytes), exchanges: [...hook, cacheExchange, fetchExchange] });
    return async (count) => {
      for (let done = 0; done < count; done++) {
        const { data } = await client.query(ITEMS, { page: 1 }, { requestPolicy: 'network-only' });
        if (!data) throw new Error('The request failed.');
        await nextTask();
      }
    };
  };

const subscription =
  (bytes: number, intervalMs: number): Load =>
  async (hook) => {
    const responseAt = responsesOf(bytes);
    let version = 0;
    const transport = subscriptionExchange({
      forwardSubscription: () => ({
        subscribe(sink) {
          const timer = setInterval(() => sink.next(JSON.parse(responseAt(++version))), intervalMs);
          return { unsubscribe: () => clearInterval(timer) };
        },
      }),
    });
    const client = new Client({ url: '/', exchanges: [...hook, cacheExchange, transport] });
    return (count) =>
      new Promise((resolve) => {
        let left = count;
        const { unsubscribe } = client.subscription(ON_ITEMS, {}).subscribe(({ data }) => {
          if (data && --left === 0) resolve(unsubscribe());
        });
      });
  };

const LOADS = {
  'Cache hit, 2 kB': cacheHits(2000, () => cacheExchange),
  'Cache hit, 200 kB': cacheHits(200_000, () => cacheExchange),
  'Fresh result, 200 kB': freshResults(200_000),
  'Graphcache hit, 2 kB': cacheHits(2000, graphcache),
  'Graphcache hit, 200 kB': cacheHits(200_000, graphcache),
  'Subscription, 2 kB at 100/s': subscription(2000, 10),
} satisfies Record<string, Load>;

export type LoadName = keyof typeof LOADS;

export const startLoad = (name: LoadName, hook: Exchange[]): Promise<Run> => LOADS[name](hook);

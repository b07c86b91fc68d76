import { Client, cacheExchange, fetchExchange, mapExchange, subscriptionExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { persistedExchange } from '@urql/exchange-persisted';
import { buildSchema, graphql } from 'graphql';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { INTROSPECTION, readIntrospectionAnswer } from '../src/panel/console/read-schema';
import { until } from './support/app';
import { CORES } from './support/cores';
import { livePage } from './support/live-page';

const CACHES = { 'the document cache': () => cacheExchange, Graphcache: () => graphcache() };

/** Stands just below the cache. A result with no data is one that a cache cannot keep. */
function belowCache() {
  const data = [];
  return { data, exchange: mapExchange({ onResult: (result) => void (result.data && data.push(result.data)) }) };
}

const socket = (options) =>
  subscriptionExchange({
    ...options,
    forwardSubscription: ({ query, variables }) => ({
      subscribe(observer) {
        graphql({ schema: buildSchema('type Query { a: Int }'), source: query, variableValues: variables }).then(
          (result) => {
            observer.next(result);
            observer.complete();
          },
        );
        return { unsubscribe() {} };
      },
    }),
  });

const load = async ({ act }) => readIntrospectionAnswer(await act('introspect', INTROSPECTION));

afterEach(() => vi.unstubAllEnvs());

describe.each(Object.keys(CACHES))('Load schema hands no data to %s', (name) => {
  async function start(transports, options) {
    const { data, exchange } = belowCache();
    return { data, ...(await livePage({ exchanges: [CACHES[name](), exchange, ...transports], ...options })) };
  }

  test('over HTTP, where it makes one request', async () => {
    const slow = mapExchange({ onOperation: (operation) => new Promise((go) => setTimeout(go, 5, operation)) });
    const app = await start([slow, fetchExchange]);
    expect((await load(app)).getType('Todo')).toBeDefined();
    await until(() => app.session.runs[1]?.results.length);
    expect(app.session.runs.map(({ requests }) => requests.length)).toEqual([0, 1]);
    expect([app.server.requests, app.data]).toEqual([1, []]);
  });

  test.each([
    ['that has answered nothing yet', { enableAllOperations: true }, 'exchange'],
    ['that was attached to', { enableAllOperations: true }, 'attach'],
    [
      'that sends only some queries over HTTP',
      { isSubscriptionOperation: ({ query }) => /Introspection/.test(query.definitions[0].name.value) },
      'exchange',
    ],
  ])('on a client with another transport %s', async (_, options, mode) => {
    const app = await start([socket(options), fetchExchange], { mode });
    await expect(load(app)).rejects.toThrow(/without HTTP.*Open a schema file/);
    expect([app.server.requests, app.data]).toEqual([0, []]);
  });

  test.each([
    ['over HTTP', () => fetchExchange, /^Query$/],
    ['over a socket', () => socket({ enableAllOperations: true }), /without HTTP/],
  ])('in a production build, %s', async (_, transport, outcome) => {
    function createClient(options) {
      vi.stubEnv('NODE_ENV', 'production');
      const client = new Client(options);
      vi.unstubAllEnvs();
      return client;
    }
    const app = await start([transport()], { mode: 'attach', core: { createClient } });
    expect(app.session.clients[0].info.debug).toBe(false);
    vi.stubEnv('NODE_ENV', 'production');
    expect(await load(app).then((schema) => schema.getQueryType().name, String)).toMatch(outcome);
    expect(app.data).toEqual([]);
  });

  test('when the server refuses with partial data', async () => {
    const fetch = async () => Response.json({ data: { __schema: null }, errors: [{ message: 'Not for you' }] });
    const app = await start([fetchExchange], { fetch });
    await expect(load(app)).rejects.toThrow(/Introspection is off.*Not for you/);
    expect(app.data).toEqual([]);
  });
});

test('the exchanges still see errors, so that a persisted query is sent again in full', async () => {
  const fetch = (url, init) =>
    `${url}${init.body}`.includes('__schema')
      ? globalThis.fetch(url, init)
      : Promise.resolve(Response.json({ errors: [{ message: 'PersistedQueryNotFound' }] }));
  const generateHash = async (text) => String(text.length);
  const app = await livePage({ exchanges: [persistedExchange({ generateHash }), fetchExchange], fetch });
  expect((await load(app)).getType('Todo')).toBeDefined();
});

test('a failed request is called that', async () => {
  const app = await livePage();
  app.server.failures = 1;
  await expect(load(app)).rejects.toThrow('The request failed: Service Unavailable');
});

test.each(Object.keys(CORES))('@urql/core %s loads a schema with one request', async (version) => {
  const app = await livePage({ core: CORES[version] });
  expect((await load(app)).getType('Todo')).toBeDefined();
  expect(app.server.requests).toBe(1);
});

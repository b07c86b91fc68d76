import { cacheExchange, fetchExchange, ssrExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { retryExchange } from '@urql/exchange-retry';
import { describe, expect, test } from 'vitest';
import { ADD_TODO, GATED, ON_TODO, recordedApp, TODOS, until, watch } from './support/app';

describe.each(['exchange', 'attach'])('runs, recorded by %s', (mode) => {
  test('a miss, a hit, and each request policy', async () => {
    const { client, printout, analysis } = await recordedApp({ mode });
    await client.query(TODOS, {}, { requestPolicy: 'cache-only' });
    await client.query(TODOS, {});
    await client.query(TODOS, {});
    await client.query(TODOS, {}, { requestPolicy: 'network-only' });
    await client.query(TODOS, {}, { requestPolicy: 'cache-and-network' });
    expect(printout()).toEqual([
      '1 Todos app miss empty requests=0 torn-down',
      '2 Todos app miss data requests=1 torn-down',
      '3 Todos app hit data requests=0 torn-down',
      '4 Todos app none data requests=1 torn-down',
      '5 Todos app hit data requests=0 stale',
      '6 Todos revalidate←5 none data requests=1 torn-down',
    ]);
    expect(analysis().runs.map((run) => run.noRequest)).toEqual([
      'cache-only',
      undefined,
      'cached',
      undefined,
      'cached',
      undefined,
    ]);
  });

  test('Graphcache announces a cache-only miss as a hit, and is not believed', async () => {
    const { client, printout } = await recordedApp({ mode, exchanges: [graphcache({}), fetchExchange] });
    await client.query(TODOS, {}, { requestPolicy: 'cache-only' });
    expect(printout()).toEqual(['1 Todos app miss empty requests=0 torn-down']);
  });

  test('calls for a query in flight join its run', async () => {
    const { client, server, printout } = await recordedApp({ mode });
    await Promise.all([1, 2, 3].map(() => client.query(TODOS, {}).toPromise()));
    expect(printout()).toEqual(['1 Todos app miss data requests=1 joined=2 torn-down']);
    expect(server.requests).toBe(1);
  });

  test('equal mutations are separate runs', async () => {
    const { client, analysis } = await recordedApp({ mode });
    const results = await Promise.all([client.mutation(ADD_TODO, {}), client.mutation(ADD_TODO, {})]);
    expect(analysis().runs.map((run) => run.results.map(({ data }) => data))).toEqual(
      results.map(({ data }) => [data]),
    );
  });

  test('a request counts only if it was sent', async () => {
    const { client, server, printout, analysis } = await recordedApp({ mode });
    expect(client.readQuery(TODOS, {})).toBeNull();
    const gated = watch(client.query(GATED, { name: 'never' }));
    await until(() => server.requests === 1);
    gated.unsubscribe();
    expect(printout()).toEqual([
      '1 Todos app miss aborted requests=0 results=0 torn-down',
      '2 Gated app miss aborted requests=1 results=0 torn-down',
    ]);
    expect(analysis().runs[0].noRequest).toBe('peek');
  });

  test('retries stay in one run', async () => {
    const retry = retryExchange({ initialDelayMs: 1, randomDelay: false, maxNumberAttempts: 3 });
    const { client, server, printout } = await recordedApp({ mode, exchanges: [cacheExchange, retry, fetchExchange] });
    server.failures = 2;
    await client.query(TODOS, {});
    expect(printout()).toEqual(['1 Todos app miss data requests=3 torn-down']);
  });

  test('errors, with and without data', async () => {
    const { client, server, analysis } = await recordedApp({ mode });
    await client.query('{ todos { id broken } }', {});
    server.failures = 1;
    await client.query(TODOS, {});
    const [partial, failed] = analysis().runs;
    expect(partial).toMatchObject({ name: undefined, state: 'partial-data' });
    expect(partial.results[0].error.graphQLErrors[0]).toMatchObject({
      message: 'Broken on purpose',
      path: ['todos', 0, 'broken'],
    });
    expect(failed.state).toBe('error');
    expect(failed.results[0].error.networkError.message).toBe('Service Unavailable');
  });

  test('@defer gives every result from one request', async () => {
    const { client, server, analysis } = await recordedApp({ mode });
    const { results } = watch(client.query('query Notes { todo(id: 1) { id ... @defer { notes } } }', {}));
    await until(() => results.length);
    server.open('notes');
    await until(() => !results.at(-1).hasNext);
    const [run] = analysis().runs;
    expect(run.requests).toBe(1);
    expect(run.results.map(({ data, hasNext }) => ({ data, hasNext }))).toEqual(
      results.map(({ data, hasNext }) => ({ data, hasNext })),
    );
    expect(run.results.at(-1).data.todo.notes).toBe('Some notes');
  });

  test('a subscription says how it ended', async () => {
    const { client, server, analysis } = await recordedApp({ mode });
    await client.subscription('subscription Down { countdown(from: 2) }', {});
    const open = watch(client.subscription(ON_TODO, {}));
    await until(() => server.subscribers);
    open.unsubscribe();
    server.failures = 1;
    await client.subscription(ON_TODO, {});
    expect(analysis().runs.map((run) => run.ending)).toEqual(['completed', 'unsubscribed', 'failed']);
  });

  test('a result stays as it was delivered, though the client marks it stale later', async () => {
    const { client, analysis } = await recordedApp({ mode });
    await watch(client.query(TODOS, {})).fresh();
    await client.query(TODOS, {}, { requestPolicy: 'network-only' });
    expect(analysis().runs.map((run) => [run.refetch, run.results.map((result) => result.stale)])).toEqual([
      [false, [false]],
      [true, [false]],
    ]);
  });

  test('asking again for an active query is no refetch, if the cache answers', async () => {
    const { client, analysis } = await recordedApp({ mode });
    await watch(client.query(TODOS, {})).fresh();
    await client.query(TODOS, {});
    expect(analysis().runs[1]).toMatchObject({ cache: 'hit', refetch: false });
  });

  test('a subscription that is dropped at once, as StrictMode does, is no look in the cache', async () => {
    const { client, analysis } = await recordedApp({ mode });
    watch(client.subscription(ON_TODO, {})).unsubscribe();
    expect(analysis().runs).toMatchObject([{ requests: 0, noRequest: 'cancelled', ending: 'unsubscribed' }]);
  });

  test('server-rendered data is told from a cache hit', async () => {
    const onServer = ssrExchange({ isClient: false });
    const rendered = await recordedApp({ exchanges: [onServer, fetchExchange] });
    await rendered.client.query(TODOS, {});
    const ssr = ssrExchange({ isClient: true, initialState: onServer.extractData() });
    const { client, analysis } = await recordedApp({ mode, exchanges: [cacheExchange, ssr, fetchExchange] });
    await client.query(TODOS, {});
    await client.query(TODOS, {});
    expect(analysis().runs.map((run) => run.noRequest)).toEqual(['server-rendered', 'cached']);
  });

  test("the app's own fetch is called as before, and its context is left as it was", async () => {
    const calls = [];
    const ownFetch = (url, init) => calls.push(url) && fetch(url, init);
    const { client } = await recordedApp({ mode, client: { fetch: ownFetch } });
    const result = await client.query(TODOS, {});
    expect(calls).toHaveLength(1);
    expect(result.operation.context.fetch).toBe(ownFetch);
  });
});

test('detaching stops the recording and gives the client its methods back', async () => {
  const { client, recorder, printout } = await recordedApp({ mode: 'none' });
  const methods = { ...client };
  const detach = recorder.attach(client);
  await client.query(TODOS, {});
  detach();
  await client.query(TODOS, {});
  expect(printout()).toHaveLength(1);
  expect({ ...client }).toEqual(methods);
});

test('a full log drops its oldest events, and counts them', async () => {
  const { client, analysis } = await recordedApp({ recorder: { limits: { maxEvents: 8 } } });
  await client.query(TODOS, {});
  for (let hits = 0; hits < 10; hits++) await client.query(TODOS, {});
  // One client event, seven for the miss, and four for each hit.
  expect(analysis()).toMatchObject({ dropped: 1 + 7 + 40 - 8, runs: [{ cache: 'hit' }, { cache: 'hit' }] });
});

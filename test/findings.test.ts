import { Client, cacheExchange, fetchExchange, mapExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { retryExchange } from '@urql/exchange-retry';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { filter } from 'wonka';
import { analyze, createRecorder } from '../src/recording';
import {
  ADD_TODO,
  GATED,
  ME,
  ON_TODO,
  recordedApp,
  serverForTest,
  TODO,
  TODOS,
  TOGGLE,
  until,
  watch,
} from './support/app';

const NETWORK = { requestPolicy: 'network-only' };
const PAGE = 'query Page($page: Int) { todos(page: $page) { id } }';
const times = (count) => Array.from({ length: count }, (_, index) => index);
const typesOf = ({ findings }) => findings.map((finding) => finding.type);

// The hook's clock is ours here, so that pauses are what a test says and not what the machine's load makes them.
let clock;
beforeEach(() => {
  clock = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => clock);
  vi.spyOn(console, 'warn').mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

describe('refetch-loop', () => {
  test.each(['network-only', 'cache-and-network'])(
    'fires once on a %s query that reruns on its result',
    async (requestPolicy) => {
      const { client, analysis } = await recordedApp();
      for (const _ of times(25)) await client.query(TODOS, {}, { requestPolicy });
      expect(analysis().findings).toMatchObject([
        { type: 'refetch-loop', message: 'Todos was requested 25 times in a row, with no pause.' },
      ]);
    },
  );

  test('fires once on a cycle through a mutation and an invalidation', async () => {
    const { client, analysis } = await recordedApp();
    let rounds = 0;
    client.query(TODOS, {}).subscribe(({ stale }) => {
      if (!stale && ++rounds < 20) client.mutation(TOGGLE, { id: '1' }).toPromise();
    });
    await until(() => rounds === 20);
    expect(analysis().findings).toMatchObject([
      { type: 'refetch-loop', message: expect.stringMatching(/Toggle → Todos → Toggle/) },
    ]);
  });

  // Named as React's own frame is, which is how a call from a render is known.
  const renderWithHooks = (client, variables = {}) => client.query(SINCE, variables, NETWORK).toPromise();
  const SINCE = 'query Since($text: String) { echo(text: $text) }';
  /** A request that takes `tookMs`, and then a pause. */
  const roundsOfReact = async (timing, variablesOf = () => ({})) => {
    const { client, analysis } = await recordedApp();
    for (const round of times(30)) {
      const [tookMs, pauseMs] = timing(round);
      const request = renderWithHooks(client, variablesOf(round));
      clock += tookMs;
      await request;
      clock += pauseMs;
    }
    return analysis().findings.map(({ message }) => message);
  };

  test('fires where React takes a while to render, with the true count', async () => {
    expect(await roundsOfReact((round) => [30, round % 2 ? 8 : 70])).toEqual([
      'Since was requested 30 times in a row, with no pause.',
    ]);
  });

  test('is silent on polling from React, even where a slow server leaves only short pauses', async () => {
    expect(await roundsOfReact((round) => [200 + (round % 3) * 10, 50 - (round % 3) * 10])).toEqual([]);
    expect(await roundsOfReact(() => [30, 100])).toEqual([]);
  });

  test('names a variable that holds the current time, and is silent on other dates and on polling with one', async () => {
    const textAt = (ms) => ({ text: new Date(performance.timeOrigin + ms).toISOString() });
    expect(
      await roundsOfReact(
        () => [5, 5],
        () => textAt(clock),
      ),
    ).toEqual([expect.stringMatching(/^Since was requested 30 times.*\$text holds the current time/)]);
    expect(
      await roundsOfReact(
        () => [5, 5],
        (round) => textAt(-86_400_000 * (round + 1)),
      ),
    ).toEqual([]);
    expect(
      await roundsOfReact(
        () => [5, 1000],
        () => textAt(clock),
      ),
    ).toEqual([]);
  });

  test.each([30, 1000])('is silent on polling every %i ms', async (pause) => {
    const { client, analysis } = await recordedApp();
    for (const _ of times(30)) {
      await client.query(TODOS, {}, NETWORK);
      clock += pause;
    }
    expect(typesOf(analysis())).toEqual([]);
  });

  test('is silent on retries, pagination and many readers', async () => {
    const retry = retryExchange({ initialDelayMs: 1, maxDelayMs: 1, maxNumberAttempts: 30 });
    const { client, server, analysis } = await recordedApp({ exchanges: [cacheExchange, retry, fetchExchange] });
    server.failures = 20;
    await client.query(TODOS, {});
    for (const page of times(25)) await client.query(PAGE, { page });
    for (const _ of times(50)) watch(client.query(TODOS, {}));
    expect(typesOf(analysis())).toEqual([]);
  });

  test.each([
    ['refetches', () => cacheExchange],
    ['re-reads', () => graphcache({})],
  ])('is silent on %s for a series of different mutations', async (_, cache) => {
    const { client, analysis } = await recordedApp({ exchanges: [cache(), fetchExchange] });
    const todos = watch(client.query(TODOS, {}));
    await todos.fresh();
    for (const round of times(20)) {
      await client.mutation(TOGGLE, { id: '1', round });
      await todos.fresh(round + 2);
    }
    expect(typesOf(analysis())).toEqual([]);
  });
});

describe('client-recreated', () => {
  const record = (work) => {
    const recorder = createRecorder();
    work(() => new Client({ url: 'http://127.0.0.1/graphql', exchanges: [recorder.exchange] }));
    return analyze(recorder.save());
  };

  test('fires once on 50 renders', () => {
    expect(record((render) => times(50).map(render)).findings).toMatchObject([
      { type: 'client-recreated', message: expect.stringContaining('50 times') },
    ]);
  });

  test('is silent on two stable clients, and on hot reloads', () => {
    expect(typesOf(record((create) => [create(), create()]))).toEqual([]);
    const reloads = (create) => {
      for (const _ of times(50)) {
        create();
        clock += 1000;
      }
    };
    expect(typesOf(record(reloads))).toEqual([]);
  });
});

describe('empty-list', () => {
  const ARCHIVED = 'query Archived { archivedTodos { id } }';
  const scenario = async ({ query = ARCHIVED, context, mutations = 2, exchanges, isActive = true }) => {
    const { client, analysis } = await recordedApp({ exchanges });
    const list = watch(client.query(query, {}, context));
    await list.fresh();
    if (!isActive) list.unsubscribe();
    for (const _ of times(mutations)) await client.mutation(ADD_TODO, {});
    return analysis();
  };

  test('fires once, with the query and its mutations', async () => {
    expect((await scenario({})).findings).toMatchObject([{ type: 'empty-list', runs: [1, 2, 3] }]);
  });

  test.each([
    ['additionalTypenames', { context: { additionalTypenames: ['Todo'] } }],
    ['no mutation', { mutations: 0 }],
    ['a list of another type', { query: '{ todoTags { id } }' }],
    ['a query that is not active', { isActive: false }],
    ['a query that refetches for another field', { query: '{ archivedTodos { id } todos { id } }' }],
    ['Graphcache', { exchanges: [graphcache({}), fetchExchange] }],
  ])('is silent on %s', async (_, options) => {
    expect(typesOf(await scenario(options))).toEqual([]);
  });
});

describe('nothing-invalidated', () => {
  const DELETE = 'mutation Delete { deleteTodo(id: 1) }';
  const scenario = async ({ mutation = DELETE, context, exchanges }) => {
    const { client, analysis } = await recordedApp({ exchanges });
    await watch(client.query(TODOS, {})).fresh();
    for (const _ of times(2)) await client.mutation(mutation, {}, context);
    return typesOf(analysis());
  };

  test('fires once on a delete that returns true', async () => {
    expect(await scenario({})).toEqual(['nothing-invalidated']);
  });

  test.each([
    ['additionalTypenames', { context: { additionalTypenames: ['Todo'] } }],
    ['a mutation that changes no data', { mutation: 'mutation { trackView }' }],
    ['Graphcache', { exchanges: [graphcache({}), fetchExchange] }],
  ])('is silent on %s', async (_, options) => {
    expect(await scenario(options)).toEqual([]);
  });
});

describe('missing-key', () => {
  const OWNERS = 'query Owners { todos { id owner { name } } }';
  const scenario = async (queries, cache = graphcache({})) => {
    const { client, analysis } = await recordedApp({ exchanges: [cache, fetchExchange] });
    for (const query of queries) await client.query(query, {}, NETWORK);
    return analysis();
  };

  test.each([[[ME, OWNERS, OWNERS]], [[OWNERS, ME]]])('fires once, whichever comes first', async (queries) => {
    expect((await scenario(queries)).findings).toMatchObject([
      {
        type: 'missing-key',
        message: expect.stringContaining('User is selected without its id in Owners at todos.owner'),
      },
    ]);
  });

  test('is silent on a type never seen with an id, and on the document cache', async () => {
    expect(typesOf(await scenario([OWNERS]))).toEqual([]);
    expect(typesOf(await scenario([ME, OWNERS], cacheExchange))).toEqual([]);
  });
});

describe('stuck', () => {
  const swallow =
    ({ forward }) =>
    (operations$) =>
      forward(filter((operation) => operation.kind !== 'query')(operations$));

  test('fires with its age and last event', async () => {
    const { client, analysis } = await recordedApp({ exchanges: [graphcache({}), swallow, fetchExchange] });
    watch(client.query(TODOS, {}));
    expect(typesOf(analysis())).toEqual([]);
    clock += 7500;
    expect(analysis().findings).toMatchObject([
      { type: 'stuck', runs: [1], message: expect.stringMatching(/for 7 s.*cacheMiss from cacheExchange/) },
    ]);
  });

  test('is silent on a request in flight, a quiet subscription and a retry that is waiting', async () => {
    const retry = retryExchange({ initialDelayMs: 60_000, maxDelayMs: 60_000 });
    const { client, server, analysis } = await recordedApp({ exchanges: [cacheExchange, retry, fetchExchange] });
    const retried = new Promise((resolve) =>
      client.subscribeToDebugTarget(({ type }) => type === 'retryAttempt' && resolve()),
    );
    server.failures = 1;
    watch(client.query(TODOS, {}));
    await retried;
    watch(client.query(GATED, { name: 'never' }));
    watch(client.subscription(ON_TODO, {}));
    await until(() => server.requests === 3);
    clock += 30_000;
    expect(typesOf(analysis())).toEqual([]);
  });
});

test('unhandled fires once, and is not called stuck too', async () => {
  const { client, analysis } = await recordedApp({ client: { fetchSubscriptions: false } });
  watch(client.subscription(ON_TODO, {})).unsubscribe();
  watch(client.subscription(ON_TODO, {}));
  clock += 30_000;
  expect(analysis().findings).toMatchObject([{ type: 'unhandled', runs: [1, 2] }]);
});

describe('exchange-order', () => {
  const copy = mapExchange({ onOperation: async (operation) => ({ ...operation }) });
  const scenario = async (arrange) => {
    const { url } = await serverForTest();
    const recorder = createRecorder();
    const client = new Client({ url, exchanges: arrange(recorder.exchange) });
    await client.query(TODOS, {});
    await client.query(TODOS, {});
    return analyze(recorder.save());
  };

  test.each([
    ['the document cache', (ours) => [cacheExchange, ours, fetchExchange], /a cache/],
    ['Graphcache', (ours) => [graphcache({}), ours, fetchExchange], /a cache/],
    ['fetchExchange', (ours) => [cacheExchange, fetchExchange, ours], /fetchExchange/],
  ])('fires after %s, and the runs are still right', async (_, arrange, message) => {
    const { findings, runs } = await scenario(arrange);
    expect(findings).toMatchObject([{ type: 'exchange-order', message: expect.stringMatching(message) }]);
    expect(runs.map((run) => [run.cache, run.requests, run.results.length])).toEqual([
      ['miss', 1, 1],
      ['hit', 0, 1],
    ]);
  });

  test('is silent when first, or after a harmless exchange', async () => {
    expect(typesOf(await scenario((ours) => [ours, cacheExchange, fetchExchange]))).toEqual([]);
    expect(typesOf(await scenario((ours) => [copy, ours, cacheExchange, fetchExchange]))).toEqual([]);
  });
});

describe('fan-out', () => {
  test('fires once on 20 ids at once', async () => {
    const { client, analysis } = await recordedApp();
    await Promise.all(times(20).map((id) => client.query(TODO, { id })));
    const { findings } = analysis();
    expect(findings).toMatchObject([
      { type: 'fan-out', message: 'Todo was requested 20 times at once, each with its own id.' },
    ]);
    expect(findings[0].runs).toHaveLength(20);
  });

  test('is silent on pages at once, and on ids one after another', async () => {
    const { client, analysis } = await recordedApp();
    await Promise.all(times(20).map((page) => client.query(PAGE, { page })));
    for (const id of times(20)) await client.query(TODO, { id });
    expect(typesOf(analysis())).toEqual([]);
  });
});

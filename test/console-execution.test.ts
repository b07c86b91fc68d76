import {
  cacheExchange,
  createRequest,
  fetchExchange,
  gql,
  mapExchange,
  ssrExchange,
  subscriptionExchange,
} from '@urql/core';
import { authExchange } from '@urql/exchange-auth';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { buildSchema, graphql } from 'graphql';
import { createGraphQLError } from 'graphql-yoga';
import { describe, expect, test } from 'vitest';
import { transportAfter, whyNotIntrospect } from '../src/model/transport';
import { advance, MAX_RESULTS } from '../src/panel/console/execution';
import { INTROSPECTION, readIntrospectionAnswer } from '../src/panel/console/read-schema';
import { decodeValue } from '../src/protocol/decode-value';
import { ADD_TODO, GATED, ME, ON_TODO, TODO, TODOS, until, watch } from './support/app';
import { CORES } from './support/cores';
import { livePage } from './support/live-page';

const CACHES = { document: () => cacheExchange, graphcache: () => graphcache() };
const dataOf = ({ results }) => results.map(({ event }) => decodeValue(event.data));
const finished = (execution) => until(() => execution.phase !== 'live' && dataOf(execution));

describe.each(['exchange', 'attach'])('by %s', (mode) => {
  // Graphcache itself mixes up the results of equal mutations that overlap, with or without the hook.
  test('equal mutations of the panel and the app each get their own result', async () => {
    const { client, server, execute } = await livePage({ mode });
    const variables = { gate: 'add' };
    const first = execute(ADD_TODO, { variables });
    await until(() => server.requests === 1);
    const ofApp = client.mutation(gql(ADD_TODO), variables).toPromise();
    const second = execute(ADD_TODO, { variables });
    await until(() => server.requests === 3);
    server.open('add');
    const results = [...(await finished(first)), (await ofApp).data, ...(await finished(second))];
    expect(results.map(({ addTodo }) => addTodo.id).sort()).toEqual(['3', '4', '5']);
  });

  describe.each(Object.keys(CACHES))('with the %s cache', (cache) => {
    const start = () => livePage({ mode, exchanges: [CACHES[cache](), fetchExchange] });

    test('a query gets its own result, is marked as the panel’s, and is let go', async () => {
      const { client, server, session, execute } = await start();
      const slow = execute(GATED, { variables: { name: 'slow' } });
      const quick = execute(TODO, { variables: { id: '2' } });
      await client.query(gql(TODO), { id: '1' });
      expect(await finished(quick)).toMatchObject([{ todo: { text: 'Read' } }]);
      expect(slow).toMatchObject({ phase: 'live', results: [] });
      server.open('slow');
      expect(await finished(slow)).toMatchObject([{ gated: 'slow' }]);
      await until(() => session.runs.every((run) => run.tornDown));
      expect(session.runs.map(({ cause }) => cause.type)).toEqual(['app', 'devtools', 'devtools']);
      expect(session.runOfRequest(quick.request)).toBe(session.runs[2]);
    });

    test('each request policy is obeyed, on the entry that the app cached', async () => {
      const { client, server, execute } = await start();
      await client.query(gql(ME), {});
      const outcomes = [];
      for (const policy of ['cache-only', 'cache-first', 'cache-and-network', 'network-only']) {
        const execution = execute(ME, { policy });
        const names = (await finished(execution)).map(({ me }) => me.name);
        outcomes.push(`${policy}: ${names}, ${server.requests} requests`);
      }
      expect(outcomes).toEqual([
        'cache-only: Ada, 1 requests',
        'cache-first: Ada, 1 requests',
        'cache-and-network: Ada,Ada, 2 requests',
        'network-only: Ada, 3 requests',
      ]);
    });

    test('a query joins the app’s run of it, and Stop leaves the app’s alone', async () => {
      const { client, server, act, execute } = await start();
      const variables = { name: 'shared' };
      const app = watch(client.query(gql(GATED), variables));
      const [stopped, kept] = [execute(GATED, { variables }), execute(GATED, { variables })];
      await act('cancel', { execution: stopped.request });
      server.open('shared');
      expect(await finished(kept)).toMatchObject([{ gated: 'shared' }]);
      expect(kept.start.hasJoined).toBe(true);
      await app.fresh();
      expect(server.requests).toBe(1);
    });

    test('a subscription is live until it is stopped, the panel closes or the server ends it', async () => {
      const { server, session, act, toPage, execute } = await start();
      const stops = [
        ({ request }) => act('cancel', { execution: request }),
        () => toPage({ type: 'stop', closed: true }),
      ];
      const countdown = execute('subscription { countdown(from: 2) }');
      expect((await finished(countdown)).slice(0, 2)).toMatchObject([{ countdown: 2 }, { countdown: 1 }]);
      expect(countdown.phase).toBe('ended');
      for (const [index, stop] of stops.entries()) {
        const execution = execute(ON_TODO);
        await until(() => server.subscribers > index);
        for (const text of ['a', 'b']) server.publish({ id: '9', text, done: false });
        await until(() => execution.resultCount === 2);
        expect(dataOf(execution).map(({ todoChanged }) => todoChanged.text)).toEqual(['a', 'b']);
        expect(execution.phase).toBe('live');
        await stop(execution);
        toPage({ type: 'discover' });
        await until(() => session.runOfRequest(execution.request).ending === 'unsubscribed');
      }
    });

    test('introspection gives the schema, and the cache no data', async () => {
      const seen = [];
      const spy = mapExchange({ onResult: ({ data }) => void seen.push(data) });
      const { client, server, session, act } = await livePage({
        mode,
        exchanges: [CACHES[cache](), spy, fetchExchange],
      });
      const todos = watch(client.query(TODOS, {}));
      await todos.fresh();
      const schema = readIntrospectionAnswer(await act('introspect', INTROSPECTION));
      expect(Object.keys(schema.getType('User').getFields())).toEqual(['id', 'name', 'email']);
      await until(() => session.runs[1]?.tornDown);
      expect(session.runs[1].cause.type).toBe('devtools');
      expect(seen.slice(1)).toEqual([null]);
      expect(client.readQuery(gql(INTROSPECTION.document), {}, { requestPolicy: 'cache-only' }).data).toBeNull();
      expect([todos.results.length, server.requests]).toEqual([1, 2]);
    });
  });
});

describe('introspection', () => {
  const introspect = async ({ act }) => readIntrospectionAnswer(await act('introspect', INTROSPECTION));

  test('carries the app’s credentials, through the app’s own fetch', async () => {
    const sent = [];
    const auth = authExchange(async ({ appendHeaders }) => ({
      addAuthToOperation: (operation) => appendHeaders(operation, { authorization: 'Bearer test' }),
      didAuthError: () => false,
      refreshAuth: async () => {},
    }));
    const ownFetch = (url, init) => sent.push(init.headers.authorization) && fetch(url, init);
    await introspect(await livePage({ exchanges: [cacheExchange, auth, fetchExchange], fetch: ownFetch }));
    expect(sent).toEqual(['Bearer test']);
  });

  test('reads an answer that comes as an event stream', async () => {
    const app = await livePage({ fetchOptions: { headers: { accept: 'text/event-stream' } } });
    expect((await introspect(app)).getQueryType().name).toBe('Query');
  });

  const answer = async ({ query }, observer) => {
    const schema = buildSchema('type Query { overSocket: Int }');
    observer.next(await graphql({ schema, source: query, rootValue: { overSocket: 1 } }));
    observer.complete();
  };
  const socketFor = (isSubscriptionOperation) =>
    subscriptionExchange({
      isSubscriptionOperation,
      forwardSubscription: (request) => ({
        subscribe: (observer) => answer(request, observer) && { unsubscribe() {} },
      }),
    });
  const OVER_SOCKET = 'query OverSocket { overSocket }';

  /** The panel's verdict, once it has read that many results. */
  async function refusalAfter({ session }, resultCount) {
    await until(() => session.events.filter(({ type }) => type === 'result').length >= resultCount);
    return whyNotIntrospect(session.events.reduce(transportAfter, {}));
  }

  test('is refused by the page for a transport that does not fetch, while the panel cannot know that', async () => {
    const app = await livePage({ exchanges: [cacheExchange, socketFor(({ kind }) => kind === 'query')] });
    expect(await refusalAfter(app, 0)).toBeUndefined();
    await expect(introspect(app)).rejects.toThrow(/without HTTP.*Open a schema file/);
    expect(app.client.readQuery(gql(INTROSPECTION.document), {}, { requestPolicy: 'cache-only' }).data).toBeNull();
  });

  describe.each(['exchange', 'attach'])('by %s', (mode) => {
    test.each(Object.keys(CACHES))('is refused while only a socket has answered, under the %s cache', async (cache) => {
      const socket = socketFor(({ kind, context }) => kind === 'query' && context.overSocket);
      const app = await livePage({ mode, exchanges: [CACHES[cache](), socket, fetchExchange] });
      await app.client.mutation(ADD_TODO, {});
      await app.client.query(OVER_SOCKET, {}, { overSocket: true });
      expect(await refusalAfter(app, 2)).toMatch(/without HTTP.*Open a schema file/);
      await app.client.query(TODOS, {});
      await app.client.query(OVER_SOCKET, {}, { overSocket: true, requestPolicy: 'network-only' });
      expect(await refusalAfter(app, 4)).toBeUndefined();
    });
  });

  test('is not refused for answers from the server’s render, the cache or an override', async () => {
    const { key } = createRequest(OVER_SOCKET, {});
    const ssr = ssrExchange({ isClient: true, initialState: { [key]: { data: '{"overSocket":1}' } } });
    const app = await livePage({ exchanges: [cacheExchange, ssr, fetchExchange] });
    await app.client.query(OVER_SOCKET, {});
    await app.client.query(OVER_SOCKET, {});
    await app.act('override', { key, override: 'data', data: { overSocket: 2 } });
    expect((await app.client.query(OVER_SOCKET, {}, { requestPolicy: 'network-only' })).data).toEqual({
      overSocket: 2,
    });
    expect([await refusalAfter(app, 3), app.server.requests]).toEqual([undefined, 0]);
  });

  test('says when it is off, and when the request failed', async () => {
    const off = { onValidate: ({ setResult }) => setResult([createGraphQLError('Introspection has been disabled')]) };
    const app = await livePage({ plugins: [off] });
    await expect(introspect(app)).rejects.toThrow(/^Introspection is off.*has been disabled/);
    app.server.failures = 1;
    await expect(introspect(app)).rejects.toThrow('The request failed: Service Unavailable');
  });
});

test.each(Object.keys(CORES))('@urql/core %s runs each kind of operation, and introspects', async (version) => {
  const core = CORES[version];
  let observer;
  const subscribe = (given) => {
    observer = given;
    return { unsubscribe() {} };
  };
  const stream = core.subscriptionExchange({ forwardSubscription: () => ({ subscribe }) });
  const exchanges = [core.dedupExchange, core.cacheExchange, stream, core.fetchExchange];
  const { act, execute } = await livePage({ core, exchanges });
  expect(await finished(execute(ME))).toMatchObject([{ me: { name: 'Ada' } }]);
  expect(await finished(execute(ADD_TODO))).toMatchObject([{ addTodo: { id: '3' } }]);
  expect(readIntrospectionAnswer(await act('introspect', INTROSPECTION)).getType('Todo').name).toBe('Todo');
  const execution = execute('subscription { countdown(from: 2) }');
  await until(() => observer);
  for (const countdown of [2, 1]) observer.next({ data: { countdown } });
  await until(() => execution.resultCount === 2);
  expect(execution.phase).toBe('live');
  observer.complete();
  expect((await finished(execution)).slice(0, 2)).toEqual([{ countdown: 2 }, { countdown: 1 }]);
});

test('a long subscription keeps its newest results and counts them all', async () => {
  const { server, execute } = await livePage();
  const execution = execute(ON_TODO);
  await until(() => server.subscribers);
  for (let id = 1; id <= MAX_RESULTS + 20; id++) server.publish({ id, text: '', done: false });
  await until(() => execution.resultCount === MAX_RESULTS + 20);
  expect([execution.results.length, dataOf(execution)[0].todoChanged.id]).toEqual([MAX_RESULTS, '21']);
});

test('a mutation whose reply was lost still gets its result, and one whose frame closes is told so', async () => {
  const { server, execute } = await livePage();
  const lost = Object.assign(execute(ADD_TODO, { variables: { gate: 'add' } }), { phase: 'refused', refusal: 'Lost' });
  await until(() => lost.phase === 'live');
  expect(advance(lost, { type: 'closed', log: lost.client.log }).phase).toBe('gone');
  server.open('add');
  expect(await finished(lost)).toMatchObject([{ addTodo: { id: '3' } }]);
  expect(lost.refusal).toBeUndefined();
});

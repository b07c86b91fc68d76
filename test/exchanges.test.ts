import { cacheExchange, fetchExchange, gql, makeOperation, mapExchange, ssrExchange } from '@urql/core';
import { authExchange } from '@urql/exchange-auth';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { simplePagination } from '@urql/exchange-graphcache/extras';
import { persistedExchange } from '@urql/exchange-persisted';
import { requestPolicyExchange } from '@urql/exchange-request-policy';
import { retryExchange } from '@urql/exchange-retry';
import { parse } from 'graphql';
import { createGraphQLError } from 'graphql-yoga';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readRequest } from '../src/panel/details/http-request';
import { ADD_TODO, ME, recordedApp, serverForTest, TODO, TODOS, until, watch } from './support/app';
import { sessionOf } from './support/session';

const requestsOf = (recorder) =>
  sessionOf(recorder).runs.map((run) => run.requests.map(({ detail }) => readRequest(detail)));

describe.each(['exchange', 'attach'])('recorded by %s', (mode) => {
  const appWith = async (exchanges, plugin?) =>
    recordedApp({
      mode,
      exchanges: [...exchanges, fetchExchange],
      server: await serverForTest({ plugins: plugin ? [plugin] : [] }),
    });

  describe('authExchange', () => {
    const requireLogin = {
      onParams({ params, request, setResult }) {
        if (params.operationName !== 'Login' && !request.headers.has('authorization'))
          setResult({ errors: [createGraphQLError('Log in first')] });
      },
    };
    const auth = (checksFirst) =>
      authExchange(async ({ appendHeaders, mutate }) => {
        let token;
        return {
          addAuthToOperation: (operation) => (token ? appendHeaders(operation, { authorization: token }) : operation),
          willAuthError: () => checksFirst && !token,
          didAuthError: (error) => error.message.includes('Log in first'),
          async refreshAuth() {
            token = (await mutate('mutation Login { login(password: "right") { token } }', {})).data.login.token;
          },
        };
      });

    test.each([
      ['after an error', false, 2],
      ['before the request', true, 1],
    ])('a token refreshed %s is a run of its own', async (_, checksFirst, requests) => {
      const { client, printout, analysis, server } = await appWith([cacheExchange, auth(checksFirst)], requireLogin);
      await Promise.all([client.query(TODOS, {}), client.query(ME, {})]);
      expect(
        printout()
          .map((line) => line.slice(2))
          .sort(),
      ).toEqual([
        'Login exchange none data requests=1 results=0',
        `Me app miss data requests=${requests} torn-down`,
        `Todos app miss data requests=${requests} torn-down`,
      ]);
      expect(server.requests).toBe(2 * requests + 1);
      expect(analysis().findings).toEqual([]);
    });

    test('equal mutations that it holds back keep their own results', async () => {
      const { client, analysis } = await appWith([cacheExchange, auth(true)], requireLogin);
      await client.query(ME, {});
      const results = await Promise.all([1, 2].map(() => client.mutation(ADD_TODO, {}).toPromise()));
      const runs = analysis().runs.filter(({ name }) => name === 'AddTodo');
      expect(runs.map((run) => run.results.map(({ data }) => data))).toEqual(results.map(({ data }) => [data]));
    });
  });

  test('retryExchange giving up is one run with every attempt', async () => {
    const retry = retryExchange({ initialDelayMs: 1, randomDelay: false, maxNumberAttempts: 3 });
    const { client, server, printout } = await appWith([cacheExchange, retry]);
    server.failures = 10;
    await client.query(TODOS, {});
    await client.mutation(ADD_TODO, {});
    expect(printout()).toEqual(['1 Todos app miss error requests=3 torn-down', '2 AddTodo app none error requests=3']);
    expect(server.requests).toBe(6);
  });

  test('persistedExchange: a hash that the server lacks takes two requests, and then one', async () => {
    const documents = new Map();
    const persist = {
      onParams({ params, setParams }) {
        const hash = params.extensions.persistedQuery.sha256Hash;
        if (params.query) documents.set(hash, params.query);
        else if (documents.has(hash)) setParams({ ...params, query: documents.get(hash) });
        else throw createGraphQLError('PersistedQueryNotFound');
      },
    };
    const { client, printout, recorder } = await appWith([cacheExchange, persistedExchange()], persist);
    await client.query(TODO, { id: 1 });
    await client.query(TODO, { id: 2 });
    expect(printout()).toEqual([
      '1 Todo app miss data requests=2 torn-down',
      '2 Todo app miss data requests=1 torn-down',
    ]);
    const hasText = ({ url }) => new URL(url).searchParams.has('query');
    expect(requestsOf(recorder).map((requests) => requests.map(hasText))).toEqual([[false, true], [false]]);
  });

  test('documents with only a documentId are kept apart, and named by it', async () => {
    // A development build of urql throws at such a document.
    vi.stubEnv('NODE_ENV', 'production');
    onTestFinished(() => void vi.unstubAllEnvs());
    const documents = { 'sha256:todos': TODOS, 'sha256:me': ME };
    const lookUp = {
      onParams: ({ params, request, setParams }) =>
        setParams({ ...params, query: documents[new URL(request.url).searchParams.get('documentId')] }),
    };
    const { client, recorder, analysis } = await appWith([cacheExchange], lookUp);
    for (const documentId of ['sha256:todos', 'sha256:me', 'sha256:me'])
      await client.query({ kind: 'Document', definitions: [], documentId }, {});
    expect(sessionOf(recorder).runs.map((run) => `${run.operation.label} ${run.number} ${run.state}`)).toEqual([
      'sha256:todos 1 data',
      'sha256:me 1 data',
      'sha256:me 2 data',
    ]);
    expect(analysis().findings).toEqual([]);
  });

  test('a generated document with a documentId and no source text is shown in full', async () => {
    const { client, recorder } = await appWith([cacheExchange]);
    await client.query({ ...parse(ME, { noLocation: true }), documentId: 'sha256:whole' }, {});
    const [{ info, operation }] = sessionOf(recorder).runs;
    expect([operation.label, operation.document.rootFields, info.documentId]).toEqual(['Me', ['me'], 'sha256:whole']);
  });

  test.each([
    ['the document cache', () => cacheExchange],
    ['Graphcache', () => graphcache({})],
  ])('requestPolicyExchange makes %s revalidate', async (_, cache) => {
    let isOld = false;
    const policy = requestPolicyExchange({ ttl: -1, shouldUpgrade: () => isOld });
    const { client, printout, analysis } = await appWith([policy, cache()]);
    await client.query(TODOS, {});
    isOld = true;
    await client.query(TODOS, {});
    expect(printout()).toEqual([
      '1 Todos app miss data requests=1 torn-down',
      '2 Todos app hit data requests=0 stale',
      '3 Todos revalidate←2 none data requests=1 torn-down',
    ]);
    expect(analysis().findings).toEqual([]);
  });

  test.each([
    ['at once', (value) => value],
    ['later', async (value) => value],
  ])('mapExchange, answering %s: the request as sent and the result as delivered', async (_, answer) => {
    const map = mapExchange({
      onOperation: (operation) =>
        answer(
          makeOperation(operation.kind, operation, {
            ...operation.context,
            fetchOptions: { headers: { 'x-app': 'a' } },
          }),
        ),
      onResult: (result) => answer({ ...result, extensions: { mapped: true } }),
    });
    const { client, printout, recorder, analysis } = await appWith([map, cacheExchange]);
    const todos = watch(client.query(TODOS, {}));
    await todos.fresh();
    await client.mutation(ADD_TODO, {});
    await todos.fresh(2);
    todos.unsubscribe();
    await client.query(TODOS, {});
    expect(printout()).toEqual([
      '1 Todos app miss data requests=1',
      '2 AddTodo app none data requests=1',
      '3 Todos invalidation←2[Todo] none data requests=1 torn-down',
      '4 Todos app hit data requests=0 torn-down',
    ]);
    expect(requestsOf(recorder)[0][0].headers).toContainEqual(['x-app', 'a']);
    expect(analysis().runs.map(({ results }) => results[0].extensions.mapped)).toEqual([true, true, true, true]);
    expect(analysis().findings).toEqual([]);
  });

  test('a file reaches the server whole, and is recorded by name', async () => {
    const { client, recorder, analysis } = await appWith([cacheExchange]);
    const file = new File(['The contents'], 'notes.txt', { type: 'text/plain' });
    const { data } = await client.mutation('mutation Upload($file: File!) { upload(file: $file) }', { file });
    expect(data.upload).toBe('The contents');
    expect(analysis().runs).toMatchObject([{ requests: 1, variables: { file: { name: 'notes.txt', size: 12 } } }]);
    expect(requestsOf(recorder)[0][0].form.at(-1)).toEqual(['0', { fileName: 'notes.txt', type: 'text/plain' }]);
  });

  test.each([
    ['the document cache', () => cacheExchange],
    ['Graphcache', () => graphcache({})],
  ])('readQuery and prefetching, with %s', async (_, cache) => {
    const { client, server, analysis } = await appWith([cache()]);
    expect(client.readQuery(TODOS, {})).toBeNull();
    await client.query(TODOS, {});
    expect(client.readQuery(TODOS, {}).data.todos).toHaveLength(2);
    await watch(client.query(TODOS, {})).fresh();
    expect(analysis().runs.map((run) => [run.noRequest, run.refetch])).toEqual([
      ['peek', false],
      [undefined, false],
      ['cached', false],
      ['cached', false],
    ]);
    expect(server.requests).toBe(1);
  });

  test('ssrExchange below Graphcache, with staleWhileRevalidate', async () => {
    const variables = { id: mode };
    const onServer = ssrExchange({ isClient: false });
    await (await appWith([graphcache({}), onServer])).client.query(TODO, variables);
    const ssr = ssrExchange({ isClient: true, initialState: onServer.extractData(), staleWhileRevalidate: true });
    const { client, printout, analysis } = await appWith([graphcache({}), ssr]);
    await watch(client.query(TODO, variables)).fresh();
    expect(printout()).toEqual(['1 Todo app miss data requests=0 stale', '2 Todo revalidate←1 none data requests=1']);
    // Graphcache puts its own miss in place of ssrExchange's mark, so the label is an inferred one.
    expect(analysis().runs[0].noRequest).toBe('answered-at-once');
  });

  describe('infinite scrolling is not taken for a fault', () => {
    const PAGES = 30;
    const PAGE = gql`query Page($skip: Int!, $limit: Int!) { feed(skip: $skip, limit: $limit) { id text } }`;

    test('with a query for each page', async () => {
      const { client, analysis } = await appWith([cacheExchange]);
      for (let page = 0; page < PAGES; page++) await watch(client.query(PAGE, { skip: page * 2, limit: 2 })).fresh();
      const { runs, findings } = analysis();
      expect(runs.map((run) => [run.variables.skip, run.requests, run.refetch])).toEqual(
        Array.from({ length: PAGES }, (_, page) => [page * 2, 1, false]),
      );
      expect(findings).toEqual([]);
    });

    test.each([
      ['moves on', true],
      ['stays', false],
    ])('with pages merged by Graphcache, and a query that %s', async (_, movesOn) => {
      const { client, server, analysis } = await appWith([
        graphcache({ resolvers: { Query: { feed: simplePagination() } } }),
      ]);
      for (let page = 0; page < PAGES; page++) {
        const { results, unsubscribe } = watch(client.query(PAGE, { skip: page * 2, limit: 2 }));
        await until(() => results.at(-1)?.data?.feed.length === page * 2 + 2);
        if (movesOn) unsubscribe();
      }
      const { runs, findings } = analysis();
      expect(server.requests).toBe(PAGES);
      expect(runs.filter((run) => run.requests)).toHaveLength(PAGES);
      expect(runs.filter((run) => run.refetch)).toEqual([]);
      expect(findings).toEqual([]);
    });
  });
});

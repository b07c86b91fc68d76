import { Client, cacheExchange, fetchExchange, mapExchange } from '@urql/core';
import { authExchange } from '@urql/exchange-auth';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { simplePagination } from '@urql/exchange-graphcache/extras';
import { persistedExchange } from '@urql/exchange-persisted';
import { requestPolicyExchange } from '@urql/exchange-request-policy';
import { retryExchange } from '@urql/exchange-retry';
import { queryStore } from '@urql/svelte';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Session } from '../src/model/session';
import { explainNoRequest } from '../src/model/wording/explain';
import { sentenceText } from '../src/model/wording/sentence';
import { isCredentialName } from '../src/protocol/credentials';
import { createMasker } from '../src/protocol/mask';
import { readRecording } from '../src/recording/read-file';
import { ADD_TODO, GATED, ON_TODO, RENAME, recordedApp, TODO, TODOS, TOGGLE, until, watch } from './support/app';
import { sessionOf } from './support/session';

const NETWORK = { requestPolicy: 'network-only' };
const DELETE = 'mutation Delete { deleteTodo(id: 1) }';
const optimistic = { toggleTodo: ({ id }) => ({ __typename: 'Todo', id, done: id === '1' }) };
const appWith = (...exchanges) => recordedApp({ exchanges: [...exchanges, fetchExchange] });
const said = (run, type) => run.notes.filter((note) => note.type === type).map(({ message }) => message);
const times = (count) => Array.from({ length: count }, (_, index) => index);

// The hook's clock is ours, so that pauses are what a test says and not what the machine's load makes them.
let clock;
beforeEach(() => {
  clock = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => clock);
});
afterEach(() => vi.restoreAllMocks());

describe('Graphcache chose not to fetch, or held a result', () => {
  test('a re-read that the loop guard drops is neither fetching nor stuck', async () => {
    const { client, server, analysis } = await appWith(graphcache({}));
    await watch(client.query('query Done { todos { id done } }', {})).fresh();
    await new Client({ url: server.url, exchanges: [fetchExchange] }).mutation(ADD_TODO, {});
    await watch(client.query('query Texts { todos { id text } }', {})).fresh();
    clock += 10_000;
    const { runs, findings } = analysis();
    expect(findings).toEqual([]);
    expect(runs[2]).toMatchObject({ state: 'dropped', cache: 'miss', noRequest: 'withheld' });
    expect(runs[2].notes[0]).toEqual({
      type: 'loop-guard',
      message: 'Graphcache missed and sent no request, to avoid a loop with Texts. The app keeps its last result.',
      runs: [2],
    });
    expect(said(runs[1], 'missing-field')).toEqual(['Graphcache has todos from Done, which did not select text.']);
  });

  test('a first ask that was put off is not read again when the mutation ends, and says so', async () => {
    const { client, analysis } = await appWith(graphcache({ optimistic }));
    await client.query(TODOS, {});
    const toggled = client.mutation(TOGGLE, { id: '1' }).toPromise();
    const owners = watch(client.query('query Owners { todos { id owner { id } } }', {}));
    await toggled;
    await client.query('query Me { me { id } }', {});
    expect(owners.results).toEqual([]);
    expect(said(analysis().runs[2], 'passed-over')[0]).toMatch(/started no run.*the app is still waiting/);
  });

  test('an optimistic update puts off a request and a revalidation, and holds another result', async () => {
    const { client, server, analysis, recorder } = await appWith(graphcache({ optimistic }));
    await client.query(TODOS, {});
    const slow = client.mutation(TOGGLE, { id: '1', gate: 'slow' }).toPromise();
    watch(client.query(TODOS, {}, { requestPolicy: 'cache-and-network' }));
    watch(client.query('query Owners { todos { id owner { id } } }', {}));
    const quick = client.mutation(TOGGLE, { id: '2' }).toPromise();
    await until(() => sessionOf(recorder).runs[4].requests[0]?.answer);
    const [, , stale, missed, held] = analysis().runs;
    expect(said(stale, 'put-off')[0]).toMatch(/put off the request that would refresh.*Toggle was pending/);
    expect(said(missed, 'put-off')[0]).toMatch(/missed and put off the request.*gets no result/);
    expect(said(held, 'held')[0]).toMatch(/is holding this result/);
    clock += 900;
    server.open('slow');
    await Promise.all([slow, quick]);
    const { runs } = analysis();
    expect(said(runs[4], 'held')).toEqual([
      'Graphcache held this result for 900 ms, until the other optimistic Toggle had finished.',
    ]);
    expect(said(runs[1], 'held')).toEqual([]);
  });
});

describe('misses and hits', () => {
  test('the document cache', async () => {
    const { client, analysis } = await recordedApp();
    for (const id of [1, 2, '1', 2]) {
      await client.query(TODO, { id });
      clock += 1000;
    }
    await client.mutation(ADD_TODO, {});
    await client.query(TODO, { id: 2 });
    await client.query(TODO, { id: 2 }, NETWORK);
    expect(analysis().runs.map((run) => run.notes.map(({ message }) => message).join())).toEqual([
      'Not in the cache: this is the first time that it was asked for.',
      expect.stringMatching(/Todo was asked before, when \$id was 1, not 2\.$/),
      expect.stringMatching(/\$id was 1, not "1", and the cache tells those apart\.$/),
      'Stored by Todo run 1, 2 s earlier.',
      '',
      'Not in the cache: AddTodo dropped it earlier, by invalidating Todo.',
      'The cache was not read, because the policy is network-only.',
    ]);
  });

  test('a hit in Graphcache names the runs that stored and updated its data', async () => {
    const resolvers = { Query: { todo: (_, { id }) => ({ __typename: 'Todo', id }) } };
    const { client, analysis } = await appWith(graphcache({ resolvers }));
    const steps = [
      () => client.query(TODOS, {}),
      () => client.query('query Texts { todos { id text } }', {}),
      () => client.query(TODO, { id: '2' }),
      () => client.mutation(TOGGLE, { id: '1' }),
      () => client.query(TODOS, {}),
    ];
    for (const step of steps) {
      await step();
      clock += 1000;
    }
    expect(analysis().runs.flatMap((run) => said(run, 'stored'))).toEqual([
      'Stored by Todos run 1, 1 s earlier.',
      'Not fetched itself: the same entities came with Todos run 1, 2 s earlier.',
      'Stored by Todos run 1, 4 s earlier, and updated by Toggle, 1 s earlier.',
    ]);
  });

  test.each([
    ['the document cache', () => cacheExchange],
    ['Graphcache', () => graphcache({})],
  ])('on %s, cache-only tells a hit from a miss, and no run is refetched without a request', async (_, cache) => {
    const { client, recorder, analysis } = await appWith(cache());
    await client.query(TODOS, {}, { requestPolicy: 'cache-only' });
    await watch(client.query(TODOS, {})).fresh();
    await client.query(TODOS, {}, { requestPolicy: 'cache-only' });
    await client.query(TODOS, {}, { requestPolicy: 'cache-and-network' });
    const session = sessionOf(recorder);
    const whyNot = (index) => sentenceText(explainNoRequest(session.runs[index], (id) => session.run(id)));
    expect([whyNot(0), whyNot(2)]).toEqual([
      expect.stringMatching(/did not have it/),
      expect.stringMatching(/had the result/),
    ]);
    expect(analysis().runs.slice(3)).toMatchObject([
      { refetch: false, requests: 0, explanation: 'The app asked again while the query was active' },
      { refetch: true, requests: 1 },
    ]);
  });

  test('the next page of a merged list is no refetch', async () => {
    const { client, analysis } = await appWith(
      graphcache({
        resolvers: {
          Query: {
            feed: (parent, args, cache, info) => {
              const pages = simplePagination()(parent, args, cache, info);
              // With a schema, Graphcache hands out the earlier pages as a partial result while it fetches the next.
              if (pages || !args.skip) return pages;
              info.partial = true;
              return cache.resolve('Query', 'feed', { skip: 0, limit: 2 });
            },
          },
        },
      }),
    );
    const PAGE = 'query Page($skip: Int!) { feed(skip: $skip, limit: 2) { id } }';
    for (const skip of [0, 2]) await client.query(PAGE, { skip });
    expect(analysis().runs.at(-1)).toMatchObject({
      refetch: false,
      requests: 1,
      explanation: expect.stringMatching(/^Fetched for the first time/),
    });
  });
});

test('the document cache says why it left a query alone', async () => {
  const { client, server, analysis } = await recordedApp();
  await watch(client.query('query Tags { todoTags { id } }', {})).fresh();
  await watch(client.query(TODO, { id: 1 })).fresh();
  await client.mutation(RENAME, {});
  const changes = watch(client.subscription(ON_TODO, {}));
  await until(() => server.subscribers);
  server.publish({ id: '1', text: 'Changed', done: true });
  await changes.fresh();
  const { runs, findings } = analysis();
  expect(said(runs[2], 'empty-list')).toEqual([
    'Tags was left alone, and its list todoTags is empty, so the cache cannot know its type.',
  ]);
  expect(said(runs[3], 'subscription-left-alone')[0]).toMatch(
    /only its additionalTypenames.*no __typename, but has the fields of Todo, which Todo holds/,
  );
  expect(findings).toEqual([]);
});

test('a subscription that names a type is not told of another with the same fields', async () => {
  const { client, server, analysis } = await recordedApp();
  await watch(client.query(TODO, { id: 1 })).fresh();
  const changes = watch(client.subscription(ON_TODO, {}, { additionalTypenames: ['Task'] }));
  await until(() => server.subscribers);
  server.publish({ id: '1', text: 'Changed', done: true });
  await changes.fresh();
  expect(said(analysis().runs[1], 'subscription-left-alone')).toEqual([]);
});

test('a hit is not credited to a run that fetched only a part of it', async () => {
  const { client, analysis } = await appWith(graphcache({}));
  await client.query(TODOS, {});
  await client.query('query Ids { todos { id } }', {}, NETWORK);
  await client.query('query Texts { todos { id text } }', {});
  expect(said(analysis().runs[2], 'stored')).toEqual([
    'Read from several earlier results. Its root was last written by Ids, 0 ms earlier.',
  ]);
});

test('a null is a blind spot too, and a query says which mutation left it alone', async () => {
  const { client, analysis } = await recordedApp();
  const nobody = async () => Response.json({ data: { me: null } });
  await watch(client.query('query Me { me { id } }', {}, { fetch: nobody })).fresh();
  await client.mutation(RENAME, {});
  expect(said(analysis().runs[0], 'null-field')).toEqual([
    'Not refetched when Rename returned User: its field me is null, so the cache cannot know its type.',
  ]);
});

test('an awaited poll is a refetch, and a run whose exchange threw is not left fetching', async () => {
  const { client, analysis } = await appWith(
    mapExchange({
      onOperation({ context }) {
        if (context.fails) throw new Error('Broken on purpose');
      },
    }),
  );
  for (const _ of times(2)) await client.query(TODOS, {}, NETWORK);
  expect(() => client.query(TODO, { id: 1 }, { fails: true }).subscribe(() => {})).toThrow('Broken on purpose');
  expect(analysis().runs).toMatchObject([
    { refetch: false },
    { refetch: true },
    { state: 'error', notes: [{ type: 'thrown' }] },
  ]);
});

describe('variables', () => {
  test('a move is named on both runs, and a credential in it is disguised', async () => {
    const { client, server, recorder, analysis } = await recordedApp();
    const QUERY = 'query Echo($name: String!, $k: String) { gated(name: $name) echo(apiKey: $k) }';
    let held;
    for (const [index, name] of ['a', 'b'].entries()) {
      held?.unsubscribe();
      held = watch(client.query(QUERY, { name, k: `made-up-key-${name}` }));
      await until(() => server.requests > index);
    }
    const [first, second] = analysis().runs;
    expect(said(first, 'cancelled')).toEqual(['Cancelled because $name changed from "a" to "b".']);
    expect(said(second, 'variables-changed')).toEqual(['Asked because $name changed from "a" to "b".']);

    const session = new Session();
    for (const event of readRecording(recorder.save({ keepCredentials: true })).events) session.add(event);
    const { sentence } = session.notesOf(session.runs[1])[0];
    const secrets = { isSecret: isCredentialName, ...createMasker(isCredentialName) };
    expect(sentenceText(sentence)).toContain('made-up-key-b');
    expect(sentence.map((part) => part.disguise?.(secrets) ?? '').join()).not.toContain('made-up-key');
  });

  test('no move is named among a list’s rows, or between two call sites', async () => {
    const { client, analysis } = await recordedApp();
    const rows = (ids) => ids.map((id) => watch(client.query(TODO, { id })));
    const first = rows([1, 2]);
    await Promise.all(first.map((row) => row.fresh()));
    await new Promise(setImmediate);
    for (const row of first) row.unsubscribe();
    const [third, fourth] = rows([3, 4]);
    await Promise.all([third.fresh(), fourth.fresh()]);
    third.unsubscribe();
    await watch(client.query(TODO, { id: 5 })).fresh();
    expect(analysis().runs.flatMap((run) => said(run, 'variables-changed'))).toEqual([]);
  });
});

describe('several requests', () => {
  const failing = (responseFor) => (url, init) => Promise.resolve(responseFor(url, init) ?? fetch(url, init));
  const errors = (message, status) => Response.json({ errors: [{ message }] }, { status });

  test('retries, and why they stopped', async () => {
    const { client, server, analysis } = await appWith(retryExchange({ initialDelayMs: 1, maxNumberAttempts: 3 }));
    server.failures = 3;
    await client.query(TODOS, {});
    expect(said(analysis().runs[0], 'resent')).toEqual([
      expect.stringMatching(/^Sent 3 times: the first 2 failed with a 503/),
      'retryExchange then gave up, having reached its maxNumberAttempts, which counts the first request too.',
    ]);
  });

  test('a 401 and new credentials, in a masked file', async () => {
    let token = 'old';
    const { client, analysis } = await appWith(
      authExchange(async (utils) => ({
        addAuthToOperation: (operation) => utils.appendHeaders(operation, { authorization: `Bearer made-up-${token}` }),
        didAuthError: (error) => error.response?.status === 401,
        async refreshAuth() {
          token = 'new';
        },
      })),
    );
    await client.query(TODOS, {}, { fetch: failing(() => (token === 'old' ? errors('expired', 401) : undefined)) });
    expect(said(analysis().runs[0], 'resent')).toEqual([
      'Sent again after a 401 (“expired”), with a different authorization header.',
    ]);
  });

  test('an unknown persisted hash', async () => {
    const { client, analysis } = await appWith(persistedExchange({ generateHash: async () => 'abc' }));
    let count = 0;
    await client.query(
      TODOS,
      {},
      { fetch: failing(() => (count++ ? undefined : errors('PersistedQueryNotFound', 200))) },
    );
    expect(said(analysis().runs[0], 'resent')[0]).toMatch(/did not know its persisted hash/);
  });
});

test('an exchange that changes the policy, or the result, is named', async () => {
  const trim = mapExchange({ onResult: (result) => ({ ...result, data: { todos: result.data.todos.slice(0, 1) } }) });
  const { client, analysis } = await appWith(requestPolicyExchange({}), cacheExchange, trim);
  await client.query(TODOS, {});
  const [run] = analysis().runs;
  expect(said(run, 'policy-changed')).toEqual([
    'An exchange changed the policy from cache-first to cache-and-network.',
  ]);
  expect(said(run, 'changed-by-exchange')[0]).toMatch(/todos\[…\] was removed/);
});

test('reexecute without a policy, and fetchOptions that replace the client’s, are explained', async () => {
  const { client, analysis } = await recordedApp({ client: { fetchOptions: { headers: { 'x-team': 'a' } } } });
  const store = queryStore({ client, query: TODOS });
  await new Promise((resolve) => store.subscribe(({ data }) => data && setImmediate(resolve)));
  store.reexecute({});
  await client.query(TODO, { id: 1 }, { fetchOptions: { headers: { 'x-language': 'fi' } } });
  const { runs } = analysis();
  expect(said(runs[1], 'asked-again')[0]).toMatch(/cache-first.*network-only/);
  expect(said(runs[2], 'options-replaced')[0]).toMatch(/without the x-team header that Todos had/);
});

describe('healthy apps have no findings, and short summaries', () => {
  const APPS = {
    async 'polling faster than the server answers'({ client, server }) {
      let held;
      for (const round of times(25)) {
        held?.unsubscribe();
        held = watch(client.query(GATED, { name: 'never' }, NETWORK));
        await until(() => server.requests > round);
        clock += 50;
      }
    },
    async 'long polling'({ client }) {
      for (const _ of times(25)) {
        const poll = client.query(TODOS, {}, NETWORK).toPromise();
        clock += 300;
        await poll;
      }
    },
    async 'search as you type'({ client, server }) {
      let held;
      for (const round of times(15)) {
        held?.unsubscribe();
        held = watch(client.query(GATED, { name: 'a'.repeat(round + 1) }));
        await until(() => server.requests > round);
        clock += 80;
      }
    },
    async 'infinite scroll with prefetch'({ client }) {
      const PAGE = 'query Page($skip: Int!) { feed(skip: $skip, limit: 2) { id } }';
      for (const page of times(15)) {
        await client.query(PAGE, { skip: page * 2 });
        await watch(client.query(PAGE, { skip: page * 2 })).fresh();
      }
    },
    async 'a delete and its own refetch'({ client }) {
      await watch(client.query(TODOS, {})).fresh();
      await client.mutation(DELETE, {});
      await client.query(TODOS, {}, NETWORK);
    },
    async 'an empty list and an edit'({ client }) {
      await watch(client.query('query Archived { archivedTodos { id } }', {})).fresh();
      await client.mutation('mutation Flip($id: ID!) { toggleTodo(id: $id) { id done } }', { id: '1' });
    },
  };

  test.each(Object.keys(APPS))('%s', async (name) => {
    const app = await recordedApp();
    await APPS[name](app);
    const { runs, findings } = app.analysis();
    expect(findings).toEqual([]);
    expect(Math.max(...runs.map(({ notes }) => notes.length))).toBeLessThanOrEqual(3);
  });

  test('but a loop that cancels each of its own requests is found', async () => {
    const { client, server, analysis } = await recordedApp();
    let held;
    for (const round of times(15)) {
      held?.unsubscribe();
      held = watch(client.query(GATED, { name: 'never' }, NETWORK));
      await until(() => server.requests > round);
      clock += 3;
    }
    expect(analysis().findings).toMatchObject([{ type: 'refetch-loop' }]);
  });
});

test('a server’s clients are one entry with no finding, and trimming lets go of them', async () => {
  const { client, recorder } = await recordedApp();
  await client.query(TODOS, {});
  const { events } = readRecording(recorder.save());
  const session = new Session({ maxEvents: 200, maxChars: 1e9 });
  for (const id of times(2000)) {
    const info = { ...events[0].client, id, source: { kind: 'server', name: 'Next.js' } };
    for (const event of events)
      session.add({
        ...event,
        at: event.at + id,
        ...(event.client && { client: info }),
        ...(event.run && { run: { ...event.run, client: info } }),
      });
  }
  expect(session.clients.map(({ label }) => label)).toEqual(['Next.js server']);
  expect(session.findings.all).toEqual([]);
  expect(session.folds.size).toBeLessThan(40);
});

import { cacheExchange, createRequest, fetchExchange, mapExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { REFUSED } from '../src/protocol/messages';
import { GATED, TODOS, TOGGLE, until } from './support/app';
import { CORES, listen } from './support/cores';
import { livePage } from './support/live-page';

const EDITED = { todos: [{ __typename: 'Todo', id: '1', text: 'Edited', done: false }] };
const SHOWN = {
  hang: 'Write,Read stale',
  'network-error': '[Network] Simulated by urql Lens',
  'graphql-error': '[GraphQL] Simulated by urql Lens',
  data: 'Edited',
};
const CACHES = { 'the document cache': () => cacheExchange, Graphcache: () => graphcache() };

const show = ({ data, error, stale } = {}) =>
  `${error?.message ?? data?.todos.map(({ text }) => text)}${stale ? ' stale' : ''}`;

/** An app that is showing its todos. */
async function showingTodos(options) {
  const app = await livePage(options);
  const todos = listen(app.client.query(TODOS, {}));
  const shows = (text) => vi.waitFor(() => expect(show(todos.results.at(-1))).toBe(text), { timeout: 20_000 });
  await shows('Write,Read');
  const { key } = todos.results[0].operation;
  const override = (type) => app.act('override', { key, override: type, data: type === 'data' ? EDITED : undefined });
  return { ...app, todos, shows, key, override };
}

describe.each(Object.keys(CACHES))('with %s', (name) => {
  /** `passed` holds every query that got as far as the cache. */
  async function start() {
    const passed = [];
    const spy = mapExchange({
      onOperation: (operation) => void (operation.kind === 'query' && passed.push(operation)),
    });
    return { ...(await showingTodos({ exchanges: [spy, CACHES[name](), fetchExchange] })), passed };
  }

  test.each(Object.keys(SHOWN))('%s reaches the app, and neither the cache nor the server', async (type) => {
    const { client, server, session, reader, passed, shows, override } = await start();
    await override(type);
    await shows(SHOWN[type]);
    expect(reader.overrides).toMatchObject([{ override: type }]);
    const refetch = listen(client.query(TODOS, {}, { requestPolicy: 'network-only' }));
    await until(() => show(refetch.results.at(-1)) === SHOWN[type]);
    expect([passed.length, server.requests]).toEqual([1, 1]);

    await override(undefined);
    await shows('Write,Read');
    expect(reader.overrides).toEqual([]);
    // A refetch that was held by a hang is let go. Otherwise the cache answers.
    expect(server.requests).toBe(type === 'hang' ? 2 : 1);
    expect(show(client.readQuery(TODOS, {}))).toBe('Write,Read');
    await until(() => session.runs.length >= 4);
    expect(session.runs[1].cause.type).toBe('devtools');
    expect(session.runs[1].requests).toEqual([]);
  });

  test('a hang is undone from the cache, whose own result was never marked stale', async () => {
    const { server, shows, override } = await start();
    await override('hang');
    await shows('Write,Read stale');
    await override(undefined);
    await shows('Write,Read');
    expect(server.requests).toBe(1);
  });

  test('one override takes the place of another', async () => {
    const { server, shows, override } = await start();
    for (const type of ['network-error', 'data', 'graphql-error', 'hang', 'data']) {
      await override(type);
      await shows(type === 'hang' ? `${SHOWN['graphql-error']} stale` : SHOWN[type]);
    }
    await override(undefined);
    await shows('Write,Read');
    expect(server.requests).toBe(1);
  });

  test('a mutation does not end an override, and shows once that is undone', async () => {
    const { client, todos, shows, override } = await start();
    await override('data');
    await shows('Edited');
    const seen = todos.results.length;
    await client.mutation(TOGGLE, { id: '1' });
    await until(() => todos.results.length > seen);
    await shows('Edited');
    expect(todos.results.slice(seen).filter((result) => !show(result).startsWith('Edited'))).toEqual([]);
    await override(undefined);
    await shows('Write,Read');
    expect(todos.results.at(-1).data.todos[0].done).toBe(true);
  });

  test('an override waits for a query that the app mounts later', async () => {
    const { client, server, todos, override } = await start();
    todos.unsubscribe();
    await override('graphql-error');
    expect(show(await client.query(TODOS, {}))).toBe(SHOWN['graphql-error']);
    await override('hang');
    const mounted = listen(client.query(TODOS, {}));
    expect(mounted.results).toEqual([]);
    await override(undefined);
    expect(mounted.results.map(show)).toEqual(['Write,Read']);
    expect(server.requests).toBe(1);
  });

  test('a response that was already on its way does not reach the app until the undo', async () => {
    const { client, server, session, act } = await start();
    const variables = { name: 'slow' };
    const { results } = listen(client.query(GATED, variables));
    const { key } = createRequest(GATED, variables);
    await until(() => server.requests === 2);
    await act('override', { key, override: 'data', data: { gated: 'edited' } });
    server.open('slow');
    await until(() => session.runs[1]?.requests[0]?.end);
    expect(results.map(({ data }) => data.gated)).toEqual(['edited']);
    await act('override', { key });
    await until(() => results.at(-1).data.gated === 'slow');
    expect(server.requests).toBe(2);
  });

  test('Refetch goes to the network once, and is marked as the panel’s', async () => {
    const { server, session, todos, key, act } = await start();
    await act('refetch', { key });
    await until(() => session.runs[1]?.state === 'data');
    expect(session.runs[1]).toMatchObject({ cause: { type: 'devtools' }, info: { policy: 'network-only' } });
    expect(server.requests).toBe(2);
    expect(todos.results.map(show)).toEqual(['Write,Read', 'Write,Read stale', 'Write,Read']);
  });
});

test.each(Object.keys(CORES))('@urql/core %s takes every override and a refetch', async (version) => {
  const { server, session, key, act, shows, override } = await showingTodos({ core: CORES[version] });
  for (const [type, shown] of Object.entries(SHOWN)) {
    await override(type);
    await shows(shown);
    await override(undefined);
    await shows('Write,Read');
  }
  expect(server.requests).toBe(1);
  await act('refetch', { key });
  await until(() => session.runs.at(-1).requests[0]?.end);
  expect(server.requests).toBe(2);
});

describe('an override ends', () => {
  test.each([
    ['the panel closes', ({ toPage }) => toPage({ type: 'stop', closed: true })],
    [
      'the page goes into the back/forward cache',
      ({ page }) => page.dispatchEvent(Object.assign(new Event('pagehide'), { persisted: true })),
    ],
  ])('when %s', async (_, end) => {
    const app = await showingTodos();
    await app.override('network-error');
    await app.shows(SHOWN['network-error']);
    end(app);
    await app.shows('Write,Read');
  });

  test('when a lost connection does not come back, and not when it does', async () => {
    const { client, toPage, shows, override } = await showingTodos();
    await override('data');
    await shows('Edited');
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    toPage({ type: 'stop', closed: false });
    toPage({ type: 'discover' });
    await vi.advanceTimersByTimeAsync(60_000);
    expect(show(client.readQuery(TODOS, {}))).toBe('Edited');
    toPage({ type: 'stop', closed: false });
    await vi.advanceTimersByTimeAsync(60_000);
    expect(show(client.readQuery(TODOS, {}))).toBe('Write,Read');
  });
});

describe('the page refuses', () => {
  test.each([
    ['an attached client', { mode: 'attach' }],
    ['an exchange that stands after the cache', { before: [cacheExchange], exchanges: [fetchExchange] }],
  ])('an override for %s, which can still refetch', async (_, options) => {
    const { server, reader, key, act, override } = await showingTodos(options);
    await expect(override('data')).rejects.toThrow(REFUSED);
    expect(reader.overrides).toEqual([]);
    await act('refetch', { key });
    await until(() => server.requests === 2);
  });

  test('to refetch a query that is waiting or unused, and an action that it does not know', async () => {
    const { client, server, todos, key, act } = await showingTodos();
    listen(client.query(GATED, { name: 'never' }));
    await until(() => server.requests === 2);
    await expect(act('refetch', createRequest(GATED, { name: 'never' }))).rejects.toThrow(REFUSED);
    todos.unsubscribe();
    await expect(act('refetch', { key })).rejects.toThrow(REFUSED);
    await expect(act('from-a-later-release', {})).rejects.toThrow(REFUSED);
    expect(server.requests).toBe(2);
  });
});

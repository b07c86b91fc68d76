import { cacheExchange, fetchExchange, makeOperation, mapExchange, subscriptionExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { refocusExchange } from '@urql/exchange-refocus';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ADD_TODO, ME, ON_TODO, RENAME, recordedApp, TODOS, TOGGLE, until, watch } from './support/app';

afterEach(() => vi.unstubAllGlobals());

const optimistic = { toggleTodo: ({ id }) => ({ __typename: 'Todo', id, done: true }) };

describe.each(['exchange', 'attach'])('causes, recorded by %s', (mode) => {
  test('each invalidation names its own mutation, though they overlap and finish out of order', async () => {
    const { client, server, printout, analysis } = await recordedApp({ mode });
    const todos = watch(client.query(TODOS, {}));
    const me = watch(client.query(ME, {}));
    await Promise.all([todos.fresh(), me.fresh()]);
    watch(client.mutation(ADD_TODO, { gate: 'add' }));
    await client.mutation(RENAME, {});
    server.open('add');
    await Promise.all([todos.fresh(2), me.fresh(2)]);
    expect(printout().slice(2)).toEqual([
      '3 AddTodo app none data requests=1',
      '4 Rename app none data requests=1',
      '5 Me invalidation←4[User] none data requests=1',
      '6 Todos invalidation←3[Todo] none data requests=1',
    ]);
    expect(analysis().runs[5].explanation).toBe('Refetched because AddTodo returned Todo');
  });

  test('an invalidation lists only the typenames that the two share', async () => {
    const { client, printout } = await recordedApp({ mode });
    const me = watch(client.query(ME, {}, { additionalTypenames: ['Tag'] }));
    await me.fresh();
    await client.mutation(ADD_TODO, {}, { additionalTypenames: ['Tag'] });
    await me.fresh(2);
    expect(printout()[2]).toBe('3 Me invalidation←2[Tag] none data requests=1');
  });

  test('a query that nobody uses is dropped, not refetched', async () => {
    const { client, printout } = await recordedApp({ mode });
    await client.query(TODOS, {});
    await client.mutation(ADD_TODO, {});
    await client.query(TODOS, {});
    expect(printout()[2]).toBe('3 Todos app miss data requests=1 torn-down');
  });

  test('Graphcache re-reads for the optimistic update, and again for the result', async () => {
    const { client, printout } = await recordedApp({ mode, exchanges: [graphcache({ optimistic }), fetchExchange] });
    const todos = watch(client.query(TODOS, {}));
    await todos.fresh();
    await client.mutation(TOGGLE, { id: '1' });
    await todos.fresh(3);
    expect(printout()).toEqual([
      '1 Todos app miss data requests=1',
      '2 Toggle app none data requests=1',
      '3 Todos optimistic←2 hit data requests=0',
      '4 Todos cache-update←2 hit data requests=0',
    ]);
  });

  test('Graphcache revalidates its own stale result', async () => {
    const { client, printout } = await recordedApp({ mode, exchanges: [graphcache({}), fetchExchange] });
    await client.query(TODOS, {});
    await client.query(TODOS, {}, { requestPolicy: 'cache-and-network' });
    expect(printout().slice(1)).toEqual([
      '2 Todos app hit data requests=0 stale',
      '3 Todos revalidate←2 none data requests=1 torn-down',
    ]);
  });

  test('a subscription that reports nothing to the bus is still found as the cause', async () => {
    let sink;
    const transport = subscriptionExchange({
      forwardSubscription: () => ({
        subscribe(observer) {
          sink = observer;
          return { unsubscribe() {} };
        },
      }),
    });
    const { client, printout } = await recordedApp({ mode, exchanges: [graphcache({}), transport, fetchExchange] });
    const todos = watch(client.query(TODOS, {}));
    watch(client.subscription(ON_TODO, {}));
    await todos.fresh();
    sink.next({ data: { todoChanged: { __typename: 'Todo', id: '1', text: 'Changed', done: true } } });
    await todos.fresh(2);
    expect(printout()[2]).toBe('3 Todos cache-update←2 hit data requests=0');
  });

  test('refocus', async () => {
    vi.stubGlobal('window', new EventTarget());
    const { client, printout } = await recordedApp({
      mode,
      exchanges: [refocusExchange(), cacheExchange, fetchExchange],
    });
    const todos = watch(client.query(TODOS, {}));
    await todos.fresh();
    window.dispatchEvent(new Event('visibilitychange'));
    await todos.fresh(2);
    expect(printout().slice(1)).toEqual([
      '2 Todos focus hit data requests=0 stale',
      '3 Todos revalidate←2 none data requests=1',
    ]);
  });

  test.each([
    ['the document cache', () => cacheExchange, 'network-only'],
    ['Graphcache', () => graphcache({}), 'cache-first'],
  ])('another exchange is not mistaken for %s', async (_, cache, requestPolicy) => {
    let query;
    const custom = (input) =>
      mapExchange({
        onResult: function rerunAfterMutation({ operation }) {
          if (operation.kind === 'query') query = operation;
          else input.client.reexecuteOperation(makeOperation('query', query, { requestPolicy }));
        },
      })(input);
    const { client, analysis } = await recordedApp({ mode, exchanges: [custom, cache(), fetchExchange] });
    const me = watch(client.query(ME, {}));
    await me.fresh();
    await client.mutation(ADD_TODO, {});
    await until(() => analysis().runs[2]?.state === 'data');
    expect(analysis().runs[2].cause).toEqual({ type: 'exchange', run: 2 });
  });

  test('a re-execution from a timer has no run as its cause, however near one is', async () => {
    const { client, analysis } = await recordedApp({ mode });
    const me = watch(client.query(ME, {}));
    await me.fresh();
    await client.mutation(ADD_TODO, {});
    client.reexecuteOperation(makeOperation('query', me.results[0].operation, { requestPolicy: 'network-only' }));
    await me.fresh(2);
    expect(analysis().runs[2].cause).toEqual({ type: 'exchange' });
  });
});

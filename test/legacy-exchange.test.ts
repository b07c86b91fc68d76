import { Client, cacheExchange, fetchExchange } from '@urql/core';
import fc from 'fast-check';
import { afterAll, expect, test, vi } from 'vitest';
import { ObservedOperations } from '../src/content/legacy/observed-operations';
import { LegacyTranslator } from '../src/content/legacy/translator';
import { DEFAULT_LIMITS, EventLog } from '../src/page-log/event-log';
import { analyze } from '../src/recording';
import { writeRecording } from '../src/recording/write-file';
import { ADD_TODO, GATED, ME, ON_TODO, printRuns, serverForTest, TODOS, until, watch } from './support/app';

// The exchange looks for a window as it is imported. Messages arrive in a later task, as they do in a page.
const { port1, port2 } = new MessageChannel();
const postMessage = (message) => port1.postMessage(message);
vi.stubGlobal('window', Object.assign(new EventTarget(), { location: {}, postMessage }));
const { devtoolsExchange } = await import('@urql/devtools');
const observed = new ObservedOperations();
afterAll(() => port1.close());

function startLog() {
  const log = new EventLog('legacy', DEFAULT_LIMITS);
  const analysis = () => {
    const events = Array.from({ length: log.last }, (_, index) => log.read(index + 1));
    return analyze(writeRecording({ savedAt: Date.now(), events }));
  };
  return { translator: new LegacyTranslator(log, observed), analysis };
}

async function legacyApp() {
  const server = await serverForTest();
  const { translator, analysis } = startLog();
  let onDrained;
  port2.onmessage = ({ data }) => (data ? data.type === 'debug-event' && translator.translate(data.data) : onDrained());
  const runs = async () => {
    await new Promise((resolve) => {
      onDrained = resolve;
      postMessage(null);
    });
    return analysis().runs;
  };
  const clientAt = (url) =>
    new Client({ url, fetchSubscriptions: true, exchanges: [devtoolsExchange, cacheExchange, fetchExchange] });
  return { server, client: clientAt(server.url), clientAt, runs };
}

test('hits, misses and errors are read from its events, and causes are inferred or called unknown', async () => {
  const { client, server, runs } = await legacyApp();
  await client.query(ME, {});
  await client.query(ME, {}, { requestPolicy: 'cache-and-network' });
  const todos = watch(client.query(TODOS, {}));
  await todos.fresh();
  await client.mutation(ADD_TODO, {});
  await todos.fresh(2);
  server.failures = 1;
  await client.query(TODOS, {}, { requestPolicy: 'network-only' });
  const recorded = await runs();
  expect(printRuns(recorded)).toEqual([
    '1 Me app miss data requests=1 torn-down',
    '2 Me app hit data requests=0',
    '3 Me revalidate←2 none data requests=1 torn-down',
    '4 Todos app miss data requests=1',
    '5 AddTodo app none data requests=1',
    '6 Todos invalidation←5[Todo] none data requests=1',
    '7 Todos unknown none error requests=1',
  ]);
  expect(recorded.filter(({ cause }) => cause.inferred).map(({ id }) => id)).toEqual([3, 6]);
  expect(recorded[6].results[0].error.networkError.message).toContain('not reported by @urql/devtools');
});

test('a GraphQL error keeps its message, though not the data beside it', async () => {
  const { client, runs } = await legacyApp();
  await client.query('{ todos { id broken } }', {});
  expect(await runs()).toMatchObject([{ state: 'error', results: [{ error: { message: 'Broken on purpose' } }] }]);
});

test('equal mutations, an aborted query and subscriptions', async () => {
  const { client, server, runs } = await legacyApp();
  const added = await Promise.all([1, 2].map(() => client.mutation(ADD_TODO, {}).toPromise()));
  const gated = watch(client.query(GATED, { name: 'never' }));
  const open = watch(client.subscription(ON_TODO, {}));
  await until(() => server.requests === 4 && server.subscribers);
  await client.subscription('subscription Down { countdown(from: 2) }', {});
  gated.unsubscribe();
  open.unsubscribe();
  expect(await runs()).toMatchObject([
    ...added.map(({ data }) => ({ results: [{ data }] })),
    { name: 'Gated', state: 'aborted', requests: 1 },
    // The exchange does not say who tore it down.
    { name: 'OnTodo', tornDown: true, ending: undefined },
    { name: 'Down', ending: 'completed' },
  ]);
});

test('clients are told apart by their endpoints, less any parameters', async () => {
  const { client, clientAt, server, runs } = await legacyApp();
  const other = await serverForTest();
  await Promise.all([client, clientAt(`${other.url}?key=secret`)].map((one) => one.query(ME, {}).toPromise()));
  expect((await runs()).map((run) => [run.client, run.requests, run.results.length])).toEqual(
    [server, other].map(({ url }) => [url.replace('http://', ''), 1, 1]),
  );
});

test('whatever a page posts in its name makes a readable log', () => {
  const junk = fc.anything({ withBigInt: true, withMap: true, withDate: true, maxDepth: 2 });
  const or = (...usual) =>
    fc.oneof({ arbitrary: fc.constantFrom(...usual), weight: 4 }, { arbitrary: junk, weight: 1 });
  const event = fc.record({
    type: or('execution', 'update', 'error', 'teardown', 'fetchRequest', 'fetchSuccess', 'fetchError', 'cacheHit'),
    source: or('devtoolsExchange', 'fetchExchange'),
    message: junk,
    timestamp: junk,
    data: fc.oneof(junk, fc.record({ value: junk })),
    operation: fc.record({
      key: or(1, 2),
      kind: or('query', 'mutation', 'subscription'),
      query: junk,
      variables: junk,
      context: or({ url: '/graphql' }),
    }),
  });
  let runs = 0;
  fc.assert(
    fc.property(fc.array(event, { minLength: 10, maxLength: 30 }), (events) => {
      const { translator, analysis } = startLog();
      for (const one of events) translator.translate(one);
      const result = analysis();
      runs += result.runs.length;
      expect(result.dropped).toBe(0);
    }),
    { seed: 20_261_220, numRuns: 200 },
  );
  expect(runs).toBeGreaterThan(100);
});

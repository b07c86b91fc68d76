import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze, createRecorder } from '../src/recording';
import { ME, RENAME, TODO, TODOS, TOGGLE } from './support/app';
import { startServer } from './support/server';

const QUERIES = [[TODOS], [ME], [TODO, { id: '1' }], ['query Owners { todos { id owner { id name } } }']];
const MUTATIONS = [[TOGGLE, { id: '1' }], [TOGGLE, { id: '2' }], [RENAME]];
const POLICIES = ['cache-first', 'cache-and-network', 'network-only', 'cache-only'];

const step = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({ query: fc.constantFrom(...QUERIES), requestPolicy: fc.constantFrom(...POLICIES) }),
  },
  { weight: 2, arbitrary: fc.record({ mutation: fc.constantFrom(...MUTATIONS) }) },
  { weight: 1, arbitrary: fc.record({ unsubscribe: fc.nat(8) }) },
  { weight: 5, arbitrary: fc.record({ respond: fc.nat(4), fails: fc.nat(5).map((roll) => roll === 0) }) },
);
const scenario = fc.array(fc.record({ step, isSameTick: fc.boolean() }), { minLength: 8, maxLength: 24 });

const drainMicrotasks = () => new Promise(setImmediate);

/** Responses come from the real server, but are handed to the client in the order that the steps dictate. */
async function play(steps, createCache, mode) {
  const server = await startServer();
  const seen = [];
  const held = [];
  let network = Promise.resolve();
  const delayedFetch = (url, { signal: _, ...init }) =>
    new Promise((resolve) => {
      seen.push(`request ${init.method} ${new URL(url).search} ${init.body}`);
      network = network.then(async () => {
        const text = await (await fetch(url, init)).text();
        const response = { status: 200, statusText: 'OK', headers: new Headers(), text: async () => text };
        held.push((fails) =>
          resolve(fails ? { ...response, status: 503, statusText: 'Down', text: async () => '' } : response),
        );
      });
    });
  const settle = async () => {
    await drainMicrotasks();
    await network;
  };

  const recorder = createRecorder();
  const exchanges = [...(mode === 'exchange' ? [recorder.exchange] : []), createCache(), fetchExchange];
  const client = new Client({ url: server.url, fetch: delayedFetch, exchanges });
  if (mode === 'attach') recorder.attach(client);
  const subscriptions = [];
  for (const [index, { step, isSameTick }] of steps.entries()) {
    const note = ({ data, error, stale }) => seen.push(`${index} got ${JSON.stringify([data, error?.message, stale])}`);
    if (step.query) {
      const [query, variables] = step.query;
      subscriptions.push(client.query(query, variables, { requestPolicy: step.requestPolicy }).subscribe(note));
    } else if (step.mutation) client.mutation(...step.mutation).then(note);
    else if ('unsubscribe' in step) subscriptions.splice(step.unsubscribe % subscriptions.length, 1)[0]?.unsubscribe();
    else held.splice(step.respond % held.length, 1)[0]?.(step.fails);
    if (!isSameTick) await settle();
  }
  await settle();
  for (let rounds = 0; held.length && rounds < 100; rounds++) {
    held.shift()(false);
    await settle();
  }
  await server.close();
  return { seen, served: server.requests, runs: analyze(recorder.save()).runs };
}

const optimistic = { toggleTodo: ({ id }) => ({ __typename: 'Todo', id, done: true }) };

test.each([
  ['the document cache', () => cacheExchange, ['app', 'invalidation', 'revalidate']],
  ['Graphcache', () => graphcache({ optimistic }), ['app', 'cache-update', 'optimistic', 'revalidate']],
])('random interleavings on %s', { timeout: 180_000 }, async (_, createCache, causeTypes) => {
  const causesSeen = new Set();
  const holds = async (steps) => {
    const bare = await play(steps, createCache, 'none');
    const causesByMode = [];
    for (const mode of ['exchange', 'attach']) {
      const { seen, served, runs } = await play(steps, createCache, mode);
      expect(seen).toEqual(bare.seen);
      expect(runs.reduce((sum, run) => sum + run.requests, 0)).toBe(served);
      for (const { id, cause, name } of runs) {
        causesSeen.add(cause.type);
        if (cause.type === 'app') continue;
        expect(cause.run).toBeLessThan(id);
        const source = runs[cause.run - 1];
        if (cause.type === 'revalidate') expect(source.name).toBe(name);
        else if (cause.type !== 'cache-update') expect(source.kind).toBe('mutation');
      }
      causesByMode.push(runs.map(({ name, cause }) => ({ name, cause })));
    }
    expect(causesByMode[1]).toEqual(causesByMode[0]);
  };
  await fc.assert(fc.asyncProperty(scenario, holds), {
    seed: 20_261_220,
    numRuns: Number(process.env.LENS_ROUNDS ?? 30),
    endOnFailure: true,
  });
  expect([...causesSeen].sort()).toEqual(causeTypes);
});

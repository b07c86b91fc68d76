import { createRequire } from 'node:module';
import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import urql, { useQuery } from '@urql/vue';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { createApp, effectScope, reactive } from 'vue';
import { filter, map, tap } from 'wonka';
import { decodeValue } from '../src/protocol/decode-value';
import { analyze, createRecorder } from '../src/recording';
import { eventsOf, TODO, TOGGLE } from './support/app';
import { startServer } from './support/server';
import { loadSolid } from './support/solid';

// The copy of graphql that made the server's schema.
const { execute, parse } = createRequire(import.meta.url)('graphql');
const solid = await loadSolid();
const server = await startServer();
afterAll(server.close);

/** `mount` starts a query in the framework's own effects, and gives its data and a way to stop it. */
const FRAMEWORKS = {
  Vue: {
    reactive,
    mount(client, options) {
      const scope = effectScope();
      const app = createApp({}).use(urql, client);
      const { data } = app.runWithContext(() => scope.run(() => useQuery(options)));
      return { read: () => data.value, stop: () => scope.stop() };
    },
  },
  Solid: {
    reactive: solid.createMutable,
    mount: (client, options) =>
      solid.createRoot((stop) => {
        let state;
        const setUp = () => {
          [state] = solid.createQuery(options);
        };
        solid.createComponent(solid.Provider, {
          value: client,
          get children() {
            return solid.createComponent(setUp, {});
          },
        });
        return { read: () => state.data, stop };
      }),
  },
};

/** Every place where an app may hand urql a reactive value. */
const PLACES = {
  nowhere: () => ({}),
  variables: (state) => ({ variables: state.variables }),
  'a variable with toJSON': (state) => ({ variables: { id: state.id } }),
  context: (state) => ({ context: { session: state.session } }),
  'deep in context': (state) => ({ context: { auth: [{ user: state.session.user }] } }),
  fetchOptions: (state) => ({ context: { fetchOptions: state.options } }),
  'a header value': (state) => ({ context: { fetchOptions: { headers: { 'x-roles': state.session.roles } } } }),
  'the data of a debug event': () => ({ context: { reports: true } }),
};

const CHANGES = [
  (state) => state.session.clock++,
  (state) => state.session.user.visits++,
  (state) => state.session.roles.push('more'),
  (state) => Object.assign(state.session, { [`added${state.session.clock}`]: true }),
  (state) => state.options.headers['x-count']++,
  (state) => state.options.retry.count++,
  (state) => state.id.hovered++,
  (state) => Object.assign(state.id, { value: 3 - state.id.value }),
  (state) => Object.assign(state.variables, { id: 3 - state.variables.id }),
];

const step = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({
      place: fc.constantFrom(...Object.keys(PLACES)),
      requestPolicy: fc.constantFrom('cache-first', 'cache-and-network', 'network-only'),
    }),
  },
  { weight: 6, arbitrary: fc.record({ change: fc.nat(CHANGES.length - 1) }) },
  { weight: 1, arbitrary: fc.record({ mutate: fc.constant(true) }) },
  { weight: 1, arbitrary: fc.record({ unmount: fc.nat(4) }) },
);
const scenario = fc.array(fc.record({ step, isSameTick: fc.boolean() }), { minLength: 10, maxLength: 24 });

async function play(steps, framework, createCache, mode) {
  const seen = [];
  const state = framework.reactive({
    variables: { id: 1 },
    id: {
      value: 1,
      hovered: 0,
      toJSON() {
        return this.value;
      },
    },
    session: { clock: 0, user: { visits: 0 }, roles: ['some'] },
    options: { headers: { 'x-count': 0 }, retry: { count: 0 } },
  });
  const { session } = state;
  const watching =
    ({ forward, dispatchDebug }) =>
    (operations$) =>
      forward(
        tap((operation) => {
          seen.push(`${operation.kind} ${operation.key} ${operation.context.requestPolicy}`);
          if (operation.context.reports) dispatchDebug({ type: 'session', message: '', operation, data: { session } });
        })(operations$),
      );
  // The server's schema, run in this process, answers within the microtasks of one step.
  const answer = async (_, { body }) => {
    seen.push(`request ${body}`);
    const { query, variables } = JSON.parse(body);
    const result = query.startsWith('mutation')
      ? { data: { toggleTodo: { __typename: 'Todo', id: '1', done: true } } }
      : await execute({ schema: server.schema, document: parse(query), variableValues: variables });
    return { status: 200, headers: new Headers(), text: async () => JSON.stringify(result) };
  };
  const recorder = createRecorder();
  const exchanges = [...(mode === 'exchange' ? [recorder.exchange] : []), watching, createCache(), fetchExchange];
  const client = new Client({ url: server.url, preferGetMethod: false, fetch: answer, exchanges });
  if (mode === 'attach') recorder.attach(client);

  const mounted = [];
  for (const { step, isSameTick } of [...steps, { step: {} }]) {
    if (step.place) {
      const options = { query: TODO, variables: { id: 1 }, requestPolicy: step.requestPolicy };
      mounted.push(framework.mount(client, { ...options, ...PLACES[step.place](state) }));
    } else if (step.mutate) client.mutation(TOGGLE, { id: '1' }).toPromise();
    else if ('unmount' in step) mounted.splice(step.unmount % mounted.length, 1)[0]?.stop();
    else CHANGES[step.change]?.(state);
    if (isSameTick) continue;
    await new Promise(setImmediate);
    seen.push(`shows ${JSON.stringify(mounted.map(({ read }) => read()))}`);
  }
  for (const { stop } of mounted) stop();
  return { seen, recorder };
}

const cases = Object.keys(FRAMEWORKS).flatMap((name) => [
  [name, 'the document cache', () => cacheExchange],
  [name, 'Graphcache', () => graphcache()],
]);

test.each(cases)(
  'a %s app on %s does the same with the hook as without',
  { timeout: 180_000 },
  async (name, _, cache) => {
    const holds = async (steps) => {
      const bare = await play(steps, FRAMEWORKS[name], cache, 'none');
      for (const mode of ['exchange', 'attach']) {
        expect((await play(steps, FRAMEWORKS[name], cache, mode)).seen).toEqual(bare.seen);
      }
    };
    await fc.assert(fc.asyncProperty(scenario, holds), {
      seed: 20_261_220,
      numRuns: Number(process.env.LENS_ROUNDS ?? 40),
      endOnFailure: true,
    });
  },
);

test.each(Object.keys(FRAMEWORKS))('the reactive values of a %s app are recorded all the same', async (name) => {
  const places = ['context', 'the data of a debug event', 'a variable with toJSON', 'variables'];
  const steps = places.map((place) => ({ step: { place, requestPolicy: 'network-only' } }));
  steps.push({ step: { change: 8 } });
  const { recorder } = await play(steps, FRAMEWORKS[name], () => cacheExchange, 'exchange');
  const session = { clock: 0, user: { visits: 0 }, roles: ['some'] };
  const events = eventsOf(recorder, undefined, { keepCredentials: true });
  expect(decodeValue(events.find(({ type }) => type === 'operation').context).session).toEqual(session);
  expect(decodeValue(events.find((event) => event.name === 'session').detail)).toEqual({ session });
  const { runs } = analyze(recorder.save());
  expect([...new Set(runs.map((run) => run.variables.id))]).toEqual([1, 2]);
  expect(runs.at(-1).results[0].data.todo.id).toBe('2');
});

test("a cached result that Solid's reconcile has overwritten is recorded as the app gets it", async () => {
  const steps = [{ place: 'variables' }, { change: 8 }, { change: 8 }].map((step) => ({ step }));
  const { seen, recorder } = await play(steps, FRAMEWORKS.Solid, () => cacheExchange, 'exchange');
  const { data, run } = eventsOf(recorder, 'result').find((event) => event.changedInPlace);
  expect([run.variables, decodeValue(data).todo.id]).toEqual(['{"id":1}', '2']);
  expect(seen.findLast((line) => line.startsWith('shows'))).toBe(`shows [${data}]`);
});

test('a Vue query does not come to depend on a store that an exchange answers with', async () => {
  const cart = reactive({ items: [{ count: 1 }] });
  let asked = 0;
  const local = () => (operations$) =>
    map((operation) => ({ operation, data: { cart, asked: ++asked } }))(
      filter(({ kind }) => kind === 'query')(operations$),
    );
  const recorder = createRecorder();
  const client = new Client({ url: '/', exchanges: [recorder.exchange, local] });
  const { stop } = FRAMEWORKS.Vue.mount(client, { query: '{ cart asked }' });
  cart.items[0].count++;
  await new Promise(setImmediate);
  stop();
  expect(analyze(recorder.save()).runs.map((run) => run.results[0].data)).toEqual([
    { cart: { items: [{ count: 1 }] }, asked: 1 },
  ]);
});

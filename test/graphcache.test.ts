import { setImmediate as nextTask } from 'node:timers/promises';
import { Client, fetchExchange, gql } from '@urql/core';
import { cacheExchange, offlineExchange } from '@urql/exchange-graphcache';
import fc from 'fast-check';
import { getIntrospectionQuery } from 'graphql';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { tap } from 'wonka';
import { withDevtools } from '../src/graphcache';
import { positionsAround } from '../src/model/entities/entity-fold';
import { fieldLabel, keyLabel } from '../src/model/entities/labels';
import { missesIn, warningsIn } from '../src/model/entities/store-events';
import { Session } from '../src/model/session';
import { isCredentialName } from '../src/protocol/credentials';
import { STORE_WRITE } from '../src/protocol/graphcache';
import { readRecording } from '../src/recording/read-file';
import {
  ADD_TODO,
  ME,
  ON_TODO,
  RENAME,
  recordedApp,
  serverForTest,
  TODO,
  TODOS,
  TOGGLE,
  until,
  watch,
} from './support/app';
import { entitiesOf } from './support/entities';
import { sessionOf } from './support/session';

const DELETE = 'mutation Delete($id: ID!) { deleteTodo(id: $id) }';
const OWNERS = 'query Owners { todos { id owner { id name } } }';

const TODO_OPTIONS = {
  optimistic: { toggleTodo: ({ id }) => ({ __typename: 'Todo', id, done: id === '1' }) },
  updates: {
    Mutation: {
      addTodo({ addTodo }, _args, cache) {
        cache.updateQuery({ query: gql(TODOS) }, (data) => data && { todos: [...data.todos, addTodo] });
      },
      deleteTodo: (_result, { id }, cache) => cache.invalidate({ __typename: 'Todo', id }),
    },
  },
};

const observedApp = (cacheOptions, options) =>
  recordedApp({ exchanges: [withDevtools(cacheExchange)(cacheOptions), fetchExchange], ...options });

async function introspect({ url }) {
  return (await new Client({ url, exchanges: [fetchExchange] }).query(getIntrospectionQuery(), {})).data;
}

const perRun = (recorder, describeRun) =>
  sessionOf(recorder).runs.flatMap((run) => describeRun(run.events).map((text) => `${run.operation.label}: ${text}`));
const missesOf = (recorder) =>
  perRun(recorder, (events) => missesIn(events).map(({ field, on }) => `${fieldLabel(field)} on ${keyLabel(on)}`));
const warningsOf = (recorder) =>
  perRun(recorder, (events) =>
    warningsIn(events).map((parts) => parts.map((part) => (typeof part === 'string' ? part : keyLabel(part))).join('')),
  );

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe.each(['exchange', 'attach'])("Graphcache's store, recorded by %s and read from a file", (mode) => {
  test("has custom keys, embedded entities and updaters' writes", async () => {
    const { client, recorder } = await observedApp(
      {
        keys: { User: (user) => user.email ?? null },
        updates: {
          Mutation: {
            ...TODO_OPTIONS.updates.Mutation,
            trackView(_result, _args, cache) {
              cache.writeFragment(gql`fragment _ on Tag { id label }`, { id: '9', label: 'Linked from nowhere' });
            },
          },
        },
      },
      { mode },
    );
    await watch(client.query(TODOS, {})).fresh();
    await client.query('query Who { me { email } todo(id: "1") { id owner { name } } }', {});
    await client.mutation(ADD_TODO, {});
    await client.mutation('mutation Track { trackView }', {});

    const { cache, print, history, holders } = entitiesOf(sessionOf(recorder));
    expect([cache.source, cache.lacksWrites]).toEqual(['store', false]);
    expect(print().sort()).toEqual([
      'Query me=→User:ada@example.com todo(id: "1")=→Todo:1 todos=[→Todo:1,→Todo:2,→Todo:3]',
      'Tag:9 id="9" label="Linked from nowhere"',
      'Todo:1 done=false id="1" owner=→Todo:1.owner text="Write"',
      'Todo:1.owner name="Ada"',
      'Todo:2 done=true id="2" text="Read"',
      'Todo:3 done=false id="3" text="New"',
      'User:ada@example.com email="ada@example.com"',
    ]);
    expect(history('Query', 'todos')).toEqual(['[→Todo:1,→Todo:2] Todos', '[→Todo:1,→Todo:2,→Todo:3] AddTodo']);
    expect([holders('Todo:1'), holders('Todo:3'), holders('Tag:9')]).toEqual([['Todos', 'Who'], ['Todos'], []]);
  });

  test('leaves every run and its cause as they are without the opt-in', async () => {
    const runsWith = async (createCache) => {
      const { client, printout } = await recordedApp({ mode, exchanges: [createCache(TODO_OPTIONS), fetchExchange] });
      const todos = watch(client.query(TODOS, {}));
      await todos.fresh();
      await client.mutation(TOGGLE, { id: '1' });
      await todos.fresh(3);
      await client.query(TODOS, {}, { requestPolicy: 'cache-and-network' });
      return printout();
    };
    const plain = await runsWith(cacheExchange);
    expect(plain.join()).toMatch(/optimistic←2.*cache-update←2.*revalidate←5/);
    expect(await runsWith(withDevtools(cacheExchange))).toEqual(plain);
  });

  test('names the field and the entity of a miss, and of an invalidation that causes one', async () => {
    const { client, recorder } = await observedApp(TODO_OPTIONS, { mode });
    const todos = watch(client.query(TODOS, {}));
    await todos.fresh();
    await client.query(OWNERS, {});
    await client.query(OWNERS, {});
    await client.query(TODO, { id: '1' }, { requestPolicy: 'cache-only' });
    await client.mutation(DELETE, { id: '2' });
    await todos.fresh(3);
    expect(missesOf(recorder)).toEqual([
      'Todos: todos on Query',
      'Owners: owner on Todo:1',
      'Todo: todo(id: "1") on Query',
      'Todos: todos on Query',
    ]);
    const session = sessionOf(recorder);
    const { history, print } = entitiesOf(session);
    expect(history('Todo:2', 'text')).toEqual(['"Read" Todos', 'removed Delete', '"Read" Todos']);
    const { before, after } = positionsAround(
      session.runs.find(({ operation }) => operation.label === 'Delete'),
      session,
    );
    expect([print(before, 'Todo:2').length, print(after, 'Todo:2').length]).toEqual([1, 0]);
  });
});

describe('the opt-in', () => {
  test('shows an optimistic write, its confirmation and its rollback', async () => {
    const { client, recorder, server } = await observedApp(TODO_OPTIONS);
    await client.query(TODOS, {});
    await client.mutation(TOGGLE, { id: '1' });
    server.failures = 1;
    await client.mutation(TOGGLE, { id: '2' });
    const { history } = entitiesOf(sessionOf(recorder));
    expect(history('Todo:1', 'done')).toEqual(['false Todos', 'true Toggle optimistic', 'true Toggle']);
    expect(history('Todo:2', 'done')).toEqual(['true Todos', 'false Toggle optimistic', 'true Toggle']);
  });

  test('reads the root fields of a result however they were selected', async () => {
    const { client, recorder } = await observedApp();
    await client.query(
      `query Roots($page: Int = 2, $none: String) { ...Root a: echo(text: $none) b: echo(text: "B", apiKey: $none) }
      fragment Root on Query { todos(page: $page) { id } }`,
      {},
    );
    expect(entitiesOf(sessionOf(recorder)).print()[0]).toBe(
      'Query echo(text: "B")="B" echo=null todos(page: 2)=[→Todo:1,→Todo:2]',
    );
  });

  test("shows a subscription's writes", async () => {
    const { client, recorder, server } = await observedApp();
    await client.query(TODOS, {});
    const changes = watch(client.subscription(ON_TODO, {}));
    await until(() => server.subscribers);
    server.publish({ id: '1', text: 'Rewrite', done: false });
    await changes.fresh();
    expect(entitiesOf(sessionOf(recorder)).history('Todo:1', 'text')).toEqual(['"Write" Todos', '"Rewrite" OnTodo']);
  });

  test('shows what garbage collection took', async () => {
    // Graphcache collects nothing while NODE_ENV is "test".
    vi.stubEnv('NODE_ENV', 'development');
    let isCollected = false;
    const { client, recorder } = await observedApp({
      updates: { Mutation: { trackView: (_result, _args, cache) => cache.link('Query', 'me', null) } },
      resolvers: {
        Query: {
          echo(_parent, _args, cache) {
            isCollected = !cache.resolve('User:1', 'name');
            return '';
          },
        },
      },
    });
    await client.query(ME, {});
    await client.mutation('mutation Track { trackView }', {});
    await until(() => client.readQuery('{ echo }', {}) && isCollected);
    await client.query(TODOS, {});
    expect(entitiesOf(sessionOf(recorder)).history('User:1', 'name')).toEqual(['"Ada" Me', 'removed collected']);
  });

  test('names the gaps of a partial result and of a miss, which Graphcache keeps quiet about with a schema', async () => {
    const server = await serverForTest();
    const { client, recorder } = await observedApp({ schema: await introspect(server) }, { server });
    await client.query(ME, {});
    const partial = watch(client.query('query Mail { me { id address: email } }', {}));
    await partial.fresh();
    expect(partial.results[0].data.me.address).toBe(null);
    await client.query(TODO, { id: '1' });
    expect(missesOf(recorder)).toEqual(['Me: me on Query', 'Mail: email on User:1', 'Todo: todo(id: "1") on Query']);
  });

  test("puts a warning on the run that raised it, and still calls the app's logger", async () => {
    const logger = vi.fn();
    const { client, recorder, server } = await observedApp({ logger });
    const slow = client.query('query Slow { gated(name: "slow") }', {}).toPromise();
    await client.query('query Keyless { todo(id: "77") { text } }', {});
    server.open('slow');
    await slow;
    expect(warningsOf(recorder)).toEqual([expect.stringMatching(/^Keyless: Invalid key: .* `Query.todo\(id: "77"\)`/)]);
    expect(logger.mock.calls.map(([severity]) => severity)).toEqual(['debug', 'debug', 'warn']);
  });

  test('leaves warnings on the console of an app that has no logger', async () => {
    const [warn, debug] = ['warn', 'debug'].map((name) => vi.spyOn(console, name).mockImplementation(() => {}));
    const { client } = await observedApp();
    await client.query('{ todo(id: "78") { text } }', {});
    expect([warn.mock.calls, debug.mock.calls]).toEqual([[[expect.stringContaining('Invalid key')]], []]);
  });

  test('reads what offlineExchange restores from storage', async () => {
    const stored = {
      'Query.me': ':"User:7"',
      'User:7.__typename': '"User"',
      'User:7.id': '"7"',
      'User:7.name': '"Kept"',
    };
    const hydrated = vi.fn();
    const storage = {
      readData: async () => stored,
      writeData: async () => {},
      readMetadata: async () => [],
      writeMetadata() {},
      onOnline() {},
      onCacheHydrated: hydrated,
    };
    const exchanges = [withDevtools(offlineExchange)({ storage }), fetchExchange];
    const { client, recorder, server } = await recordedApp({ exchanges });
    await until(() => hydrated.mock.calls.length);
    await client.query(ME, {});
    expect(server.requests).toBe(0);
    expect(entitiesOf(sessionOf(recorder)).history('User:7', 'name')).toEqual(['"Kept" found']);
  });

  test('keeps the missing-key finding quiet about a type with a custom key', async () => {
    const findingsWith = async (keys) => {
      const { client, analysis } = await observedApp({ keys, logger() {} });
      await client.query('{ me { id email } todo(id: "1") { id owner { email } } }', {});
      return analysis().findings.map(({ type }) => type);
    };
    expect(await findingsWith({})).toEqual(['missing-key']);
    expect(await findingsWith({ User: ({ email }) => email })).toEqual([]);
  });

  test('falls back on results when the start of the store was not recorded, and says so', async () => {
    const { client, recorder } = await observedApp();
    await client.query(ME, {});
    const cleared = readRecording(recorder.save()).events.length;
    await client.query(TODO, { id: '1' });
    const session = new Session();
    for (const event of readRecording(recorder.save()).events.slice(cleared)) session.add(event);
    const { cache, print } = entitiesOf(session);
    expect([cache.source, cache.lacksWrites]).toEqual(['results', true]);
    expect(print()).toEqual(['Query todo(id: "1")=→Todo:1', 'Todo:1 id="1" text="Write"']);
  });

  test('is the exchange itself in production, and refuses options in its place', () => {
    expect(() => withDevtools({ keys: {} })).toThrow('withDevtools(cacheExchange)(options)');
    expect(withDevtools(cacheExchange)).not.toBe(cacheExchange);
    vi.stubEnv('NODE_ENV', 'production');
    expect(withDevtools(cacheExchange)).toBe(cacheExchange);
  });
});

describe('a saved file', () => {
  // Too short to be recognised by value, so each has to be masked by a name that it stands under.
  test('masks credentials in values, keys, arguments, misses and warnings', async () => {
    const { client, recorder } = await observedApp({
      keys: { Session: ({ token }) => token, Tag: ({ password }) => password },
      updates: {
        Mutation: {
          login(_result, _args, cache) {
            cache.writeFragment(gql`fragment _ on Tag { password label }`, { password: 'pw#1', label: 'Shown' });
          },
        },
      },
      logger() {},
    });
    await client.mutation('mutation { login(password: "x") { token } }', {});
    await client.query('query ($key: String) { echo(text: "Visible", apiKey: $key) }', { key: 'ak#1' });
    await client.query('query ($secret: ID!) { todo(id: $secret) { done } }', { secret: 'id#1' });
    await client.query('query ($secret: ID!) { todo(id: $secret) { done owner { id } } }', { secret: 'id#1' });
    await client.query('{ credentials: me { id name } }', {});

    const secrets = ['tok-9f8e7d6c5b4a', 'pw#1', 'ak#1', 'id#1', 'Ada'];
    const storeText = (options) =>
      JSON.stringify(readRecording(recorder.save(options)).events.filter(({ name }) => name?.startsWith('graphcache')));
    expect(secrets.filter((secret) => storeText({ keepCredentials: true }).includes(secret))).toEqual(secrets);
    expect(secrets.filter((secret) => storeText().includes(secret))).toEqual([]);
    expect(entitiesOf(sessionOf(recorder)).print()).toEqual(
      expect.arrayContaining([
        'Session:[masked] token="[masked]"',
        'Tag:[masked] label="Shown" password="[masked]"',
        expect.stringContaining('echo(apiKey: "[masked]", text: "Visible")="Visible"'),
      ]),
    );
    expect(warningsOf(recorder)).toEqual([expect.stringContaining('`Query.todo(id: "[masked]")`')]);
  });

  test('has labels that the panel can hide the same parts of', async () => {
    const { client, recorder } = await observedApp();
    await client.query('query ($token: String) { echo(text: $token) a: echo(text: "Open", apiKey: "k") }', {
      token: 't',
    });
    const events = readRecording(recorder.save({ keepCredentials: true })).events;
    for (const kept of [events, events.filter(({ name }) => name !== STORE_WRITE)]) {
      const session = new Session();
      for (const event of kept) session.add(event);
      const labels = [...entitiesOf(session).entity('Query').fields.values()].map(({ name }) =>
        fieldLabel(name, { isSecret: isCredentialName, standIn: '*' }),
      );
      expect(labels).toEqual(['echo(text: *)', 'echo(apiKey: *, text: "Open")']);
    }
  });

  test('keeps entities apart when their ids are redacted', async () => {
    const { client, recorder } = await observedApp({}, { recorder: { redact: ['id'] } });
    await client.query('{ todos { id text } }', {});
    expect(entitiesOf(sessionOf(recorder)).print().slice(1)).toEqual([
      'Todo:[masked] id="[masked]" text="Write"',
      'Todo:[masked] id="[masked]" text="Read"',
    ]);
  });

  test('can have any part of a store event damaged, and still be read', async () => {
    const { client, recorder } = await observedApp({ logger() {} });
    await client.query('{ todos(page: 3) { id owner { name } } }', {});
    const file = recorder.save();
    const damage = (value, [step, ...path], junk) => {
      const names = value && typeof value === 'object' ? Object.keys(value) : [];
      if (step === undefined || !names.length) return junk;
      const name = names[step % names.length];
      return Object.assign(value, { [name]: damage(value[name], path, junk) });
    };
    const property = fc.property(fc.array(fc.nat(9), { maxLength: 7 }), fc.jsonValue(), (path, junk) => {
      const session = new Session();
      for (const event of readRecording(file).events) {
        const isDamaged = event.name?.startsWith('graphcache') && !event.detail.startsWith('{"write":0');
        session.add(
          isDamaged ? { ...event, detail: JSON.stringify(damage(JSON.parse(event.detail), path, junk)) } : event,
        );
      }
      const { cache } = entitiesOf(session);
      const keys = [
        ...[...cache.table.entities.values()].map(({ key }) => key),
        ...missesIn(session.events).map(({ on }) => on),
      ];
      for (const key of keys) expect(keyLabel(key)).toBeTypeOf('string');
      expect(cache.source).toBe('store');
    });
    expect(file).toContain(STORE_WRITE);
    fc.assert(property, { seed: 5, numRuns: 200 });
  });
});

describe.each(['without a schema', 'with a schema'])('an app %s', (variant) => {
  async function behaviourWith(createCache) {
    const requests = [];
    const logged = [];
    const server = await serverForTest({ plugins: [{ onParams: ({ params }) => void requests.push(params) }] });
    const schema = variant === 'with a schema' ? await introspect(server) : undefined;
    const cache = createCache({ ...TODO_OPTIONS, schema, logger: (...call) => logged.push(call) });
    let inFlight = 0;
    const counter =
      ({ forward }) =>
      (operations) =>
        tap(() => inFlight--)(forward(tap(({ kind }) => kind !== 'teardown' && inFlight++)(operations)));
    const client = new Client({ url: server.url, exchanges: [cache, counter, fetchExchange] });
    const results = [];
    const settled = (held = 0) => until(async () => (await nextTask(true)) && inFlight === held);
    const use = (source, held) => {
      const { unsubscribe } = source.subscribe(({ operation, data, error, stale }) => {
        const isSameObject = results.some((earlier) => data && earlier.data === data);
        results.push({ key: operation.key, data, error: error?.message, stale, isSameObject });
      });
      onTestFinished(unsubscribe);
      return settled(held);
    };

    requests.length = 0;
    await use(client.query(TODOS, {}));
    await use(client.query(ME, {}));
    await use(client.query('query Mail { me { id email } }', {}));
    await use(client.mutation(TOGGLE, { id: '1', gate: 'first' }), 1);
    await until(() => requests.length === 4);
    await use(client.mutation(TOGGLE, { id: '2', gate: 'second' }), 2);
    server.open('first');
    await settled(1);
    server.open('second');
    await settled();
    await use(client.mutation(ADD_TODO, {}));
    await use(client.mutation(RENAME, {}));
    server.failures = 1;
    await use(client.mutation(TOGGLE, { id: '2' }));
    await use(client.mutation(DELETE, { id: '2' }));
    await use(client.query(TODO, { id: '1' }));
    await use(client.query(TODOS, {}, { requestPolicy: 'cache-and-network' }));
    return { results, requests, logged };
  }

  test('gets the same results, makes the same requests and logs the same with the opt-in', async () => {
    const warn = vi.spyOn(console, 'warn');
    const plain = await behaviourWith(cacheExchange);
    expect(plain.requests).toHaveLength(11);
    expect(await behaviourWith(withDevtools(cacheExchange))).toEqual(plain);
    expect(warn).not.toHaveBeenCalled();
  });
});

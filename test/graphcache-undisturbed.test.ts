import { setImmediate as nextTask } from 'node:timers/promises';
import { Client, gql, makeErrorResult, makeResult } from '@urql/core';
import { cacheExchange, offlineExchange } from '@urql/exchange-graphcache';
import { simplePagination } from '@urql/exchange-graphcache/extras';
import fc from 'fast-check';
import * as graphcache5 from 'graphcache-5';
import * as graphcache6 from 'graphcache-6.1';
import * as graphcache7 from 'graphcache-7';
import { buildSchema, execute } from 'graphql';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { reactive, watchSyncEffect } from 'vue';
import { filter, makeSubject, merge, tap } from 'wonka';
import { withDevtools } from '../src/graphcache';
import { versionAt } from '../src/model/entities/entity-table';
import { keyLabel } from '../src/model/entities/labels';
import { Link, NOW } from '../src/model/entities/types';
import { Session } from '../src/model/session';
import { storeSnapshotOf } from '../src/protocol/graphcache';
import { createRecorder } from '../src/recording';
import { readRecording } from '../src/recording/read-file';
import { until } from './support/app';
import { entitiesOf } from './support/entities';
import { appendTo, BOOKS, BUY, DISCARD, ORDER, RETITLE, titlesOf } from './support/graphcache-cases';
import { libraryApp } from './support/library';
import { sessionOf } from './support/session';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

const draft = ({ title }) => ({ __typename: 'Book', id: 'new', title });

describe("the app's options", () => {
  const buy = appendTo('buy');
  const cases = {
    'an updater that is added later': (updates = { Mutation: {} }) => [
      { updates },
      () => Object.assign(updates.Mutation, { buy }),
    ],
    'a root that is added later': (updates = {}) => [{ updates }, () => Object.assign(updates, { Mutation: { buy } })],
    'updaters behind a Proxy': () => [
      { updates: { Mutation: new Proxy({}, { get: (_, name) => (name === 'buy' ? buy : undefined) }) } },
    ],
    'inherited updaters': () => [{ updates: Object.create({ Mutation: Object.create({ buy }) }) }],
    'frozen updaters': () => [{ updates: Object.freeze({ Mutation: Object.freeze({ buy }) }) }],
    'an optimistic function that is added later': (optimistic = {}) => [
      { optimistic, updates: { Mutation: { buy } } },
      () => Object.assign(optimistic, { buy: draft }),
    ],
    'a resolver and a directive that are added later': (resolvers = {}, directives = {}) => [
      { resolvers, directives, updates: { Mutation: { buy } } },
      () => {
        resolvers.Book = { title: ({ title }) => `${title}!` };
        directives.twice =
          () =>
          ({ pages }) =>
            pages * 2;
      },
    ],
    'a fragment given as text': () => [
      {
        updates: {
          Mutation: {
            buy: (_r, _a, cache) => cache.writeFragment('fragment _ on Book { id title }', { id: '1', title: 'Kim' }),
          },
        },
      },
    ],
  };

  async function behaviourWith(create, setUp) {
    const [options, later] = setUp();
    const app = libraryApp(options, { create });
    later?.();
    const list = await app.query('query Books { books { id title } book(id: "1") { id pages @_twice } }');
    await app.mutate(BUY);
    return { seen: list.results.map(({ data }) => data), requests: app.requests };
  }

  test.each(Object.entries(cases))('work as they do without it: %s', async (_title, setUp) => {
    const warn = vi.spyOn(console, 'warn');
    const plain = await behaviourWith(cacheExchange, setUp);
    expect([JSON.stringify(plain.seen.at(-1)), plain.requests]).toEqual([
      expect.stringContaining('Kim'),
      ['Books', 'Buy'],
    ]);
    expect(await behaviourWith(withDevtools(cacheExchange), setUp)).toEqual(plain);
    expect(warn).not.toHaveBeenCalled();
  });

  test('may themselves be inherited, and each function gets the one cache', async () => {
    const caches = new Set();
    const note = (_first, _args, cache) => void caches.add(cache);
    const create = (options) => withDevtools(cacheExchange)(Object.create(options));
    const app = libraryApp(
      { updates: { Mutation: { retitle: note, discard: note } }, resolvers: { Query: { wishes: note } } },
      { create },
    );
    await app.query('{ wishes { id } }');
    await app.mutate(RETITLE);
    await app.mutate(DISCARD);
    expect([...caches].map((cache) => cache.constructor.name)).toEqual(['Store']);
  });

  test.each(['cache-first', 'network-only'])(
    'take variables that refer to themselves, under %s',
    async (requestPolicy) => {
      const warn = vi.spyOn(console, 'warn');
      const recorder = createRecorder();
      const { source, next } = makeSubject();
      const answer = (operation) =>
        operation.kind === 'query' && queueMicrotask(() => next(makeResult(operation, { data: { count: 1 } })));
      const server = () => (operations$) => merge([source, filter(() => false)(tap(answer)(operations$))]);
      const client = new Client({ url: '/', exchanges: [recorder.exchange, withDevtools(cacheExchange)({}), server] });
      const where = { tags: ['a'] };
      where.tags.push(where);
      const { data } = await client.query(
        'query ($where: Where) { count(where: $where) }',
        { where },
        { requestPolicy },
      );
      expect(data).toEqual({ count: 1 });
      expect(entitiesOf(sessionOf(recorder)).print()).toEqual(['Query count(where: {tags: ["a", null]})=1']);
      expect(warn).not.toHaveBeenCalled();
    },
  );
});

function createStorage(entries = {}) {
  const writes = [];
  const storage = {
    readData: async () => entries,
    writeData: async (delta) => void writes.push({ ...delta }),
    readMetadata: async () => [],
    writeMetadata() {},
    onOnline() {},
  };
  return { storage, writes };
}

describe.each([
  ['5', graphcache5, false],
  ['6.1', graphcache6, false],
  ['7', graphcache7, true],
])('Graphcache %s', (_version, exchanges, isObserved) => {
  test.each(['cacheExchange', 'offlineExchange'])(
    "'s %s sends the same requests, and the panel knows what it can see",
    async (name) => {
      const run = async (create) => {
        const app = libraryApp(
          { storage: createStorage().storage, updates: { Mutation: { buy: appendTo('buy') } } },
          { create },
        );
        const list = await app.query(BOOKS);
        await until(() => list.data);
        await app.mutate(BUY);
        await app.mutate(ORDER);
        return { app, seen: [titlesOf(list), app.requests] };
      };
      const plain = await run(exchanges[name]);
      const { app, seen } = await run(withDevtools(exchanges[name]));
      expect(seen).toEqual(plain.seen);
      expect(seen[0]).toContain('Kim');
      const { cache } = entitiesOf(sessionOf(app.recorder));
      expect([cache.source, cache.isUnsupported]).toEqual([isObserved ? 'store' : 'results', !isObserved]);
      const types = app
        .analysis()
        .runs.findLast((one) => one.name === 'Order')
        .notes.map(({ type }) => type);
      expect(types).toContain(isObserved ? 'unlinked-entity' : 'graphcache-unsupported');
      expect(types).not.toContain('needs-with-devtools');
    },
  );
});

test('withDevtools runs without WeakRef, `at` and `findLast`', async () => {
  const warn = vi.spyOn(console, 'warn');
  const { source, next } = makeSubject();
  const sent = [];
  const server = () => (operations$) =>
    merge([source, filter(() => false)(tap((operation) => sent.push(operation))(operations$))]);
  const answer = (data) => next(makeResult(sent.pop(), { data }));
  const book = (id) => ({ __typename: 'Book', id, title: id });
  const events = [];
  const builtIns = [
    [globalThis, 'WeakRef'],
    [globalThis, 'FinalizationRegistry'],
    [Object, 'hasOwn'],
    [String.prototype, 'at'],
    [String.prototype, 'replaceAll'],
  ]
    .concat(['at', 'findLast', 'findLastIndex', 'toSorted', 'toReversed'].map((name) => [Array.prototype, name]))
    .map(([owner, name]) => [owner, name, Object.getOwnPropertyDescriptor(owner, name)]);
  // Nothing in here waits, so nothing but our code and urql's runs without them.
  try {
    for (const [owner, name] of builtIns) delete owner[name];
    const cache = withDevtools(cacheExchange)({
      optimistic: { buy: draft },
      updates: { Mutation: { buy: appendTo('buy') } },
      resolvers: { Book: { title: () => 'Any' } },
    });
    const client = new Client({ url: '/', exchanges: [cache, server] });
    client.subscribeToDebugTarget((event) => events.push(event));
    client.query(BOOKS, {}).subscribe(() => {});
    answer({ books: [book('1')] });
    client.mutation(BUY, {}).subscribe(() => {});
    answer({ buy: book('2') });
    events.push(...storeSnapshotOf(client));
  } finally {
    for (const [owner, name, descriptor] of builtIns) Object.defineProperty(owner, name, descriptor);
  }
  const writes = events.filter(({ type }) => type === 'graphcacheWrite').map(({ data }) => data);
  expect(writes.map(({ kind, report }) => `${kind} ${Object.keys(report ?? {})}`)).toEqual([
    'found ',
    'result differences',
    'optimistic account',
    'result account,differences',
    'found ',
  ]);
  expect(warn).not.toHaveBeenCalled();
});

describe('a copy of the store', () => {
  async function cutRecording(keeps) {
    const app = libraryApp({
      updates: { Mutation: { discard: (_result, { id }, cache) => cache.invalidate({ __typename: 'Book', id }) } },
    });
    (await app.query('query Books { books { id title genre { label } } }')).stop();
    await app.mutate(DISCARD);
    await app.mutate(RETITLE, { id: '2' });
    const copy = storeSnapshotOf(app.client);
    const before = readRecording(app.recorder.save()).events.length;
    await app.mutate(RETITLE, { id: '3' });
    const { events } = readRecording(app.recorder.save());
    const session = new Session();
    const { client, at } = events[0];
    const pieces = copy.map(({ type, message, source, data }) => ({
      type: 'debug',
      name: type,
      seq: 1,
      tick: 0,
      at,
      client,
      message,
      source,
      detail: JSON.stringify(data),
    }));
    for (const event of [...events.slice(0, before).filter(keeps), ...pieces, ...events.slice(before)])
      session.add(event);
    return [entitiesOf(session), entitiesOf(sessionOf(app.recorder))];
  }

  test.each([
    ['its start', ({ run }) => run?.document.includes('Retitle')],
    ['a removal', ({ run }) => !run?.document.includes('Discard')],
  ])('makes up for the loss of %s', async (_title, keeps) => {
    const [mended, whole] = await cutRecording(keeps);
    expect([mended.cache.source, mended.cache.lacksWrites]).toEqual(['store', false]);
    expect(mended.print().sort()).toEqual(whole.print().sort());
    expect(whole.print()).toContain('Book:3 genre=→Book:3.genre id="3" title="Kim"');
  });
});

describe('any order of operations, answers and failures', () => {
  const schema = buildSchema(`
    type Note { id: ID!, text: String!, meta: Meta!, next: Note }
    type Meta { length: Int! }
    type Query { notes(skip: Int, limit: Int): [Note!]!, all: [Note!]!, note(id: ID!): Note }
    type Mutation { add(text: String!): Note, create(text: String!): Note, edit(id: ID!, text: String!): Note, remove(id: ID!): Boolean }
    type Subscription { edited: Note }`);
  const ALL = gql('{ all { id text } }');
  const QUERIES = [
    [ALL],
    ['{ all { id meta { length } next { id text } } }'],
    ...[0, 2].map((skip) => ['query ($skip: Int) { notes(skip: $skip, limit: 2) { id text } }', { skip }]),
    ...['1', '2'].map((id) => ['query ($id: ID!) { note(id: $id) { id label: text } }', { id }]),
  ];
  const MUTATIONS = [
    'mutation ($text: String!) { add(text: $text) { id text } }',
    'mutation ($text: String!) { create(text: $text) { id text meta { length } } }',
    'mutation ($id: ID!, $text: String!) { edit(id: $id, text: $text) { id text meta { length } next { id text } } }',
    'mutation ($id: ID!) { remove(id: $id) }',
  ];
  const STORED = {
    'Query.all': ':["Note:1"]',
    'Note:1.__typename': '"Note"',
    'Note:1.id': '"1"',
    'Note:1.text': '"Kept"',
  };

  const step = fc.oneof(
    fc.record({
      ask: fc.nat(QUERIES.length - 1),
      policy: fc.constantFrom('cache-first', 'cache-first', 'cache-and-network', 'network-only'),
    }),
    fc.record({ mutate: fc.nat(MUTATIONS.length - 1), id: fc.constantFrom('1', '2', '3') }),
    { weight: 3, arbitrary: fc.record({ answer: fc.nat(3), fails: fc.constantFrom(false, false, false, true) }) },
    fc.record({ leave: fc.nat(3) }),
    fc.record({ publish: fc.constantFrom('1', '2') }),
    fc.constant({ wait: true }),
  );

  async function play(create, steps, hasStorage) {
    const make = (id, text) => ({
      id,
      text,
      meta: () => ({ length: find(id)?.text.length ?? 0 }),
      next: () => find(String(Number(id) + 1)),
    });
    let notes = ['1', '2', '3'].map((id) => make(id, `Note ${id}`));
    let lastId = 3;
    const find = (id) => notes.find((note) => note.id === id);
    const add = ({ text }) => notes[notes.push(make(String(++lastId), text)) - 1];
    const rootValue = {
      all: () => notes,
      notes: ({ skip, limit }) => notes.slice(skip, skip + limit),
      note: ({ id }) => find(id),
      add,
      create: add,
      edit: ({ id, text }) => find(id) && Object.assign(find(id), { text }),
      remove({ id }) {
        notes = notes.filter((note) => note.id !== id);
        return true;
      },
    };

    const trace = [];
    const { storage, writes } = createStorage(STORED);
    let store;
    const called =
      (name, work) =>
      (...args) => {
        trace.push(name);
        store = args.at(-2);
        return work(...args);
      };
    const cache = create({
      keys: { Meta: () => null },
      storage: hasStorage ? storage : undefined,
      logger: (severity, message) => severity === 'debug' && trace.push(message),
      resolvers: {
        Query: {
          notes: called('notes', simplePagination()),
          note: called('note', (_, { id }) => ({ __typename: 'Note', id })),
        },
      },
      optimistic: {
        add: called('predict add', ({ text }) => ({ __typename: 'Note', id: text, text })),
        edit: called('predict edit', ({ id, text }) => ({
          __typename: 'Note',
          id,
          text,
          next: () => ({ __typename: 'Note', id: '3', text: 'Next' }),
        })),
      },
      updates: {
        Mutation: {
          add: called('add', ({ add }, _, cache) =>
            cache.updateQuery({ query: ALL }, (data) => data && add && { all: [...data.all, add] }),
          ),
          remove: called('remove', (_, { id }, cache) => cache.invalidate({ __typename: 'Note', id })),
        },
        Subscription: { edited: called('edited', ({ edited }, _, cache) => cache.link(edited, 'next', 'Note:1')) },
      },
    });

    const { source, next } = makeSubject();
    let waiting = [];
    let subscription;
    const receive = (operation) => {
      trace.push(`${operation.kind} ${operation.key} ${operation.context.requestPolicy}`);
      if (operation.kind === 'teardown') waiting = waiting.filter(({ key }) => key !== operation.key);
      else if (operation.kind === 'subscription') subscription = operation;
      else waiting.push(operation);
    };
    const server = () => (operations$) => merge([source, filter(() => false)(tap(receive)(operations$))]);
    const recorder = createRecorder();
    const client = new Client({ url: '/', exchanges: [recorder.exchange, cache, server] });
    const seen = new Set();
    const use = (results$) =>
      results$.subscribe(({ operation, data, error, stale }) => {
        trace.push([operation.key, JSON.stringify(data), error?.message, stale, seen.has(data)]);
        seen.add(data);
      });
    const answer = (operation, fails) =>
      next(
        fails
          ? makeErrorResult(operation, new Error('Down'))
          : makeResult(
              operation,
              JSON.parse(
                JSON.stringify(
                  execute({ schema, rootValue, document: operation.query, variableValues: operation.variables }),
                ),
              ),
            ),
      );

    const open = [];
    for (const [index, { ask, policy, mutate, id, fails, leave, publish, wait, ...rest }] of steps.entries()) {
      if (ask !== undefined) open.push(use(client.query(QUERIES[ask][0], QUERIES[ask][1], { requestPolicy: policy })));
      else if (mutate !== undefined) use(client.mutation(MUTATIONS[mutate], { id, text: `Text ${index}` }));
      else if (leave !== undefined) open.splice(leave % (open.length || 1), 1)[0]?.unsubscribe();
      else if (wait) vi.runAllTimers();
      else if (publish) {
        if (!subscription) use(client.subscription('subscription { edited { id text } }', {}));
        if (subscription)
          next(
            makeResult(subscription, {
              data: { edited: { __typename: 'Note', id: publish, text: `Live ${index}` } },
              hasNext: true,
            }),
          );
      } else if (waiting.length) answer(waiting.splice(rest.answer % waiting.length, 1)[0], fails);
      await nextTask();
    }
    for (let turn = 0; waiting.length && turn < 30; turn++) {
      answer(waiting.shift(), false);
      await nextTask();
    }
    vi.runAllTimers();
    return { behaviour: { trace, writes }, recorder, client, store: () => store };
  }

  const property = (create, check) =>
    fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 24 }), fc.boolean(), async (steps, hasStorage) =>
      check(await play(withDevtools(create), steps, hasStorage), () => play(create, steps, hasStorage)),
    );

  test.each([
    ['cacheExchange', cacheExchange, 80],
    ['offlineExchange', (options) => offlineExchange(options), 30],
    ['Graphcache 7', graphcache7.cacheExchange, 30],
  ])(
    'gives the app, its functions and its storage the same with and without withDevtools: %s',
    async (_name, create, numRuns) => {
      // Graphcache neither collects nor stores while NODE_ENV is "test".
      vi.stubEnv('NODE_ENV', 'development');
      vi.useFakeTimers({ toFake: ['setTimeout'] });
      const warn = vi.spyOn(console, 'warn');
      const check = async (observed, playPlain) => {
        expect(observed.behaviour).toEqual((await playPlain()).behaviour);
      };
      await fc.assert(property(create, check), { seed: 9, numRuns });
      expect(warn).not.toHaveBeenCalled();
    },
  );

  test('leaves the panel with the store that Graphcache has', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    const check = ({ recorder, client, store }) => {
      const { cache } = entitiesOf(sessionOf(recorder));
      const { entities } = cache.table;
      const keyOf = (value) =>
        Array.isArray(value)
          ? value.map(keyOf)
          : value instanceof Link
            ? keyLabel(entities.get(value.id)?.key ?? GONE)
            : value;
      const shown = {};
      for (const { key, fields } of entities.values())
        for (const [label, field] of fields)
          if (key.lead === 'Note:' && versionAt(field, NOW))
            shown[`${keyLabel(key)} ${label}`] = keyOf(versionAt(field, NOW).value);

      // A resolver is the one place from which the real store can be read.
      const real = {};
      client.readQuery(QUERIES[4][0], { id: 'none' }, { requestPolicy: 'cache-only' });
      const { resolvers } = store();
      const read = (_parent, _args, cache) => {
        for (let id = 1; id < 30; id++)
          for (const key of [`Note:${id}`, `Note:${id}.meta`, `Note:Text ${id}`])
            for (const { fieldKey } of cache.inspectFields(key))
              if (cache.resolve(key, fieldKey) !== undefined) real[`${key} ${fieldKey}`] = cache.resolve(key, fieldKey);
      };
      store().resolvers = { Query: { everything: read } };
      client.readQuery('{ everything }', {}, { requestPolicy: 'cache-only' });
      store().resolvers = resolvers;
      for (const name of Object.keys(shown)) if (shown[name] === 'gone') shown[name] = real[name];
      // An embedded entity that nothing links to is garbage, which the panel need not know of.
      const isLinked = ([name]) => !name.includes('.meta ') || name.replace(/\.meta .*/, ' meta') in real;
      const linked = (fields) => Object.fromEntries(Object.entries(fields).filter(isLinked));
      expect(linked(shown)).toEqual(linked(real));
    };
    const GONE = { lead: 'gone', rest: '', restUnder: [], steps: [] };
    await fc.assert(property(cacheExchange, check), { seed: 3, numRuns: 100 });
  });
});

test('a Vue effect does not come to depend on a variable that the document does not use', async () => {
  const app = libraryApp({ logger: undefined });
  const extra = reactive({ page: 1 });
  const source = app.client.query(BOOKS, { extra });
  let subscriptions = 0;
  const stop = watchSyncEffect((onCleanup) => {
    subscriptions++;
    onCleanup(source.subscribe(() => {}).unsubscribe);
  });
  await app.settled();
  extra.page++;
  stop();
  expect(subscriptions).toBe(1);
});

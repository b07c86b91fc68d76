import { createRequire } from 'node:module';
import { Client, cacheExchange, fetchExchange, gql, makeOperation, mapExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { requestPolicyExchange } from '@urql/exchange-request-policy';
import { retryExchange } from '@urql/exchange-retry';
import fc from 'fast-check';
import { parse, print } from 'graphql';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ResultTexts } from '../src/client-hook/result-texts';
import { Snapshots } from '../src/client-hook/snapshots';
import { classNameOf, decodeValue, wasCut } from '../src/protocol/decode-value';
import { encodeValue } from '../src/protocol/encode-value';
import { analyze, createRecorder } from '../src/recording';
import { eventsOf, ME, recordedApp, serverForTest, TODO, TODOS, watch } from './support/app';
import { CORES } from './support/cores';

const MODES = ['exchange', 'attach'];
const named = (events, name) => events('debug').filter((event) => event.name === name);
const textsIn = ({ data }) => decodeValue(data).todos.map((todo) => todo.text);

describe.each(MODES)('a result, recorded by %s', (mode) => {
  test.each([
    ['below the document cache', (edit) => [cacheExchange, edit]],
    ['above Graphcache', (edit) => [edit, graphcache()]],
  ])('is what the app got after an exchange %s edited it in place', async (_, chain) => {
    const edit = mapExchange({ onResult: ({ data }) => void Object.assign(data.todos[1], { text: 'Reed' }) });
    const { client, events } = await recordedApp({ mode, exchanges: [...chain(edit), fetchExchange] });
    await client.query(TODOS, {});
    await client.query(TODOS, {});
    expect(named(events, 'fetchSuccess').map(textsIn)).toEqual([['Write', 'Read']]);
    expect(events('result').map((event) => [textsIn(event)[1], event.changedInPlace])).toEqual([
      ['Reed', undefined],
      ['Reed', undefined],
    ]);
  });

  test('says when the app has sorted what the cache hands out again', async () => {
    const { client, events } = await recordedApp({ mode });
    const { data } = await client.query(TODOS, {});
    data.todos.sort((a, b) => a.text.localeCompare(b.text));
    for (const _ of [1, 2]) await client.query(TODOS, {});
    expect(events('result').map((event) => [textsIn(event).join(), event.changedInPlace])).toEqual([
      ['Write,Read', undefined],
      ['Read,Write', true],
      ['Read,Write', undefined],
    ]);
  });
});

describe('an object that is handed out again', () => {
  const containersIn = (value) =>
    typeof value === 'object' && value ? [value, ...Object.values(value).flatMap(containersIn)] : [];
  const EDITS = {
    set: (object, key, value) => Reflect.set(object, key ?? 0, value),
    add: (object, _, value) => (Array.isArray(object) ? object.push(value) : Reflect.set(object, 'added', value)),
    remove: (object, key) => (Array.isArray(object) ? object.pop() : delete object[key]),
    rename: (object, key) => Array.isArray(object) || (Reflect.set(object, 'z', object[key]) && delete object[key]),
    reverse: (object) => object.reverse?.(),
    date: (object, key) => Reflect.set(object, key ?? 0, new Date(5)),
  };

  test('is recorded as it is, after any edits', () => {
    const value = fc.jsonValue({ maxDepth: 3 }).filter((json) => !JSON.stringify(json).includes('__proto__'));
    const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(), fc.nat(), value);
    const holds = (inner, edits) => {
      const data = { inner: structuredClone(inner) };
      const texts = new ResultTexts(new Snapshots({}), () => 0);
      let before = texts.deliver(data).payload.text;
      for (const [name, where, which, added] of edits) {
        const objects = containersIn(data).filter((object) => !(object instanceof Date));
        const object = objects[where % objects.length];
        const keys = Object.keys(object);
        EDITS[name](object, keys[which % keys.length], structuredClone(added));
        const { payload, changedInPlace } = texts.deliver(data);
        expect([payload.text, !!changedInPlace]).toEqual([encodeValue(data), payload.text !== before]);
        before = payload.text;
      }
    };
    fc.assert(fc.property(value, fc.array(edit, { maxLength: 5 }), holds), { seed: 20_261_220, numRuns: 300 });
  });

  test('costs a bounded number of reads in a burst, and is compared in full again after a pause', () => {
    let [time, reads, last] = [0, 0, 1];
    const rows = Array.from({ length: 20_000 }, (_, id) => ({ id }));
    Object.defineProperty(rows.at(-1), 'id', { enumerable: true, get: () => ++reads && last });
    const [data, texts] = [{ rows }, new ResultTexts(new Snapshots({}), () => time)];
    for (let hit = 0; hit < 1000; hit++) texts.deliver(data);
    expect(reads).toBeLessThan(20);

    rows.unshift(rows.splice(1, 1)[0]);
    expect(texts.deliver(data).changedInPlace).toBe(true);
    last = 2;
    time += 100;
    expect(texts.deliver(data).changedInPlace).toBe(true);
  });
});

describe.each(Object.keys(CORES))('the name and text on core %s', (version) => {
  const loader = createRequire(import.meta.url)('graphql-tag/loader');
  function load(text, imported) {
    const module = { exports: {} };
    new Function('module', 'require', loader.call({ cacheable() {} }, text))(module, () => imported);
    return module.exports;
  }
  const file = () =>
    load(
      '#import "./parts.graphql"\nquery Me { me { id } }\nquery Todos { todos { ...Parts } }\nmutation Track { trackView }',
      load('fragment Parts on Todo { id text }'),
    );
  // Core 2 itself throws on a location that has no source.
  const throughJson = (text) => JSON.parse(JSON.stringify(parse(text, { noLocation: Number(version) < 3 })));
  const normal = (text) => print(parse(text.replace(/\b__typename\b/g, '')));

  test.each([
    ['a later query of a file, with an imported fragment', 'query', 'Todos', () => file().Todos],
    ['a mutation of that file', 'mutation', 'Track', () => file().Track],
    ['a document that went through JSON', 'query', 'Json', () => throughJson('query Json { me { id } }')],
  ])('are those that were sent, for %s', async (_, kind, name, make) => {
    const core = CORES[version];
    const [recorder, sent] = [createRecorder(), []];
    const client = core.createClient({
      url: (await serverForTest()).url,
      preferGetMethod: false,
      fetch: (url, init) => sent.push(JSON.parse(init.body)) && fetch(url, init),
      exchanges: [recorder.exchange, core.cacheExchange, core.fetchExchange],
    });
    expect((await client[kind](make(), {}).toPromise()).error).toBeUndefined();
    const [run] = analyze(recorder.save()).runs;
    expect([run.name, sent[0].operationName]).toEqual([name, name]);
    expect(normal(run.document)).toBe(normal(sent[0].query));

    // In an app, the hook prints with that same core.
    vi.resetModules();
    vi.doMock('@urql/core', () => core);
    onTestFinished(() => vi.doUnmock('@urql/core'));
    const { printDocument } = await import('../src/client-hook/print-document');
    const { query } = core.createRequest(make(), {});
    expect(normal(printDocument(query))).toBe(normal(sent[0].query));
    expect(core.createRequest(make(), {}).query).toBe(query);
  });
});

test('the recorded text, run again, is the same operation and shares its cache entry', async () => {
  const { client, analysis, server } = await recordedApp();
  await client.query(parse('# Who am I?\nquery Who {me{id,name}}'), {});
  await client.query(gql(analysis().runs[0].document), {});
  expect([server.requests, analysis().runs[1].cache]).toEqual([1, 'hit']);
});

describe('a request', () => {
  test('has its header values as the server got them', async () => {
    const headers = { 'x-list': ['a', 'b'], 'x-object': {}, 'x-none': undefined, 'x-count': 3, 'x-name': 'Zoë' };
    const { client, events, server } = await recordedApp({ client: { fetchOptions: { headers } } });
    let got;
    server.http.on('request', (request) => {
      got = request.headers;
    });
    await client.query(ME, {});
    const recorded = decodeValue(named(events, 'fetchRequest')[0].detail).fetchOptions.headers;
    for (const name of Object.keys(headers)) expect(recorded[name]).toBe(got[name]);
  });

  test('that is sent again names the headers that changed, though their values are masked', async () => {
    const tokens = ['Bearer made-up-old', 'Bearer made-up-new', 'Bearer made-up-new'];
    const { client, events, server } = await recordedApp({
      exchanges: [retryExchange({ initialDelayMs: 1, maxNumberAttempts: 3 }), fetchExchange],
      client: { fetchOptions: () => ({ headers: { Authorization: tokens.shift() } }) },
    });
    server.failures = 2;
    await client.query(ME, {});
    const changes = named(events, 'fetchRequest').map(({ detail }) => decodeValue(detail).changedHeaders);
    expect(changes).toEqual([undefined, ['authorization'], []]);
  });

  test("has an upload's name and type", async () => {
    const { client, events } = await recordedApp();
    const file = new File(['a,b'], 'my rows.csv', { type: 'text/csv' });
    await client.mutation('mutation ($file: File!) { upload(file: $file) }', { file });
    const { body } = decodeValue(named(events, 'fetchRequest')[0].detail).fetchOptions;
    expect(body[0]).toEqual({ name: 'my rows.csv', type: 'text/csv', size: 3 });
  });

  class MapHeaders {
    map = { 'content-type': 'application/json', 'x-id': '7' };
    append() {}
    get = (name) => this.map[name.toLowerCase()];
    forEach(visit) {
      for (const [name, value] of Object.entries(this.map)) visit(value, name);
    }
  }
  const { map, get } = new MapHeaders();

  test.each([
    ['a class that keeps them in a field', new MapHeaders()],
    ['an object of functions', { get, keys: () => Object.keys(map), entries() {} }],
  ])("has a ponyfilled response's headers from %s", async (_, headers) => {
    class PonyResponse {
      status = 200;
      headers = headers;
      _bodyText = '{"errors":[{"message":"No"}]}';
      async text() {
        return this._bodyText;
      }
    }
    const { client, events } = await recordedApp({ client: { fetch: async () => new PonyResponse() } });
    await client.query(ME, {});
    expect(decodeValue(events('response')[0].headers)).toEqual(map);
    expect(events('result')[0].error).not.toContain('_bodyText');
  });
});

describe('variables', () => {
  test('are recorded through their toJSON, as they are sent', async () => {
    class Id {
      internal = 'not sent';
      toJSON = () => '2';
    }
    const { client, analysis } = await recordedApp();
    await client.query(TODO, { id: new Id() });
    await client.query(TODO, Object.defineProperty({ other: 1 }, 'toJSON', { value: () => ({ id: '1' }) }));
    expect(analysis().runs.map((run) => [run.variables, run.results[0].data.todo.id])).toEqual([
      [{ id: '2' }, '2'],
      [{ id: '1' }, '1'],
    ]);
  });
});

describe('a context', () => {
  test('shows the options that urql ignores, and has its function called by urql alone', async () => {
    let calls = 0;
    const { client, events } = await recordedApp({ client: { fetchOptions: async () => ({ calls: ++calls }) } });
    await client.query(ME, {}, { variables: { id: 2 }, headers: { 'x-lang': 'fi' } });
    await client.query(TODOS, {}, { fetchOptions: Promise.resolve({}) });
    const [first, second] = events('operation').map(({ context }) => decodeValue(context));
    expect(first).toMatchObject({
      variables: { id: 2 },
      headers: { 'x-lang': 'fi' },
      fetchOptions: { text: 'async ƒ fetchOptions()' },
    });
    expect([classNameOf(second.fetchOptions), calls]).toEqual(['Promise', 1]);
  });

  test('has a huge field left out, which is then not read again, and its other fields kept', async () => {
    let reads = 0;
    const rows = Array.from({ length: 10_000 }, (_, id) => ({ id, text: 'x'.repeat(100) }));
    const store = new Proxy({ rows }, { get: (target, key) => ++reads && target[key] });
    const { client, events } = await recordedApp();
    await client.query(ME, {}, { store, tenant: { id: 0 } });
    reads = 0;
    for (const id of [1, 2]) await client.query(ME, {}, { store, tenant: { id } });
    const contexts = events('operation').map(({ context }) => context);
    expect(contexts.map((text) => [wasCut(text), text.length < 500, decodeValue(text).tenant.id])).toEqual(
      [0, 1, 2].map((id) => [true, true, id]),
    );
    expect(reads).toBe(0);
  });
});

describe.each(MODES)('by %s', (mode) => {
  const policiesUsed = (events) =>
    events().flatMap((event) => (event.policyUsed ? [[event.run.policy, event.policyUsed]] : []));

  test('a policy that an exchange changed is recorded, at once or later', async () => {
    const later = mapExchange({
      onOperation: (operation) =>
        operation.context.later &&
        Promise.resolve(makeOperation('query', operation, { requestPolicy: 'network-only' })),
    });
    const exchanges = [
      requestPolicyExchange({ shouldUpgrade: ({ context }) => !context.later }),
      later,
      cacheExchange,
      fetchExchange,
    ];
    const { client, events } = await recordedApp({ mode, exchanges });
    await client.query(ME, {});
    await client.query(TODOS, {}, { later: true });
    expect(policiesUsed(events)).toEqual([
      ['cache-first', 'cache-and-network'],
      ['cache-first', 'network-only'],
    ]);
  });

  test.each([
    ['the document cache', () => cacheExchange],
    ['Graphcache', () => graphcache()],
  ])('%s changes no policy by revalidating or refetching', async (_, cache) => {
    const { client, events } = await recordedApp({ mode, exchanges: [cache(), fetchExchange] });
    await client.query(ME, {});
    const me = watch(client.query(ME, {}, { requestPolicy: 'cache-and-network' }));
    await me.fresh();
    await client.mutation('mutation { rename(name: "Grace") { id name } }', {});
    await me.fresh(2);
    expect(policiesUsed(events)).toEqual([]);
  });

  test('an exception is noted where it began, and reaches the app as it is', async () => {
    const failure = new Error('No token');
    const fail = () => {
      throw failure;
    };
    const { client, events } = await recordedApp({ mode });
    await client.query(ME, {});
    expect(() => client.query(ME, {}).subscribe(fail)).toThrow(failure);
    const recorder = createRecorder();
    const exchanges = [...(mode === 'exchange' ? [recorder.exchange] : []), cacheExchange, fetchExchange];
    const broken = new Client({ url: '/', fetchOptions: fail, exchanges });
    recorder.attach(broken);
    expect(() => broken.query(TODOS, {}).subscribe(() => {})).toThrow(failure);
    const thrown = [...events('thrown'), ...eventsOf(recorder, 'thrown')];
    expect(thrown.map(({ during, run }) => [during, run.document.slice(0, 9)])).toEqual([
      ['result', 'query Me '],
      ['dispatch', 'query Tod'],
    ]);
  });
});

import { fetchExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { describe, expect, test } from 'vitest';
import { EntityFold, positionsAround } from '../src/model/entities/entity-fold';
import { MAX_VERSIONS, versionAt } from '../src/model/entities/entity-table';
import { NOW } from '../src/model/entities/types';
import { cachedResultOf, heldOperations, policyOf } from '../src/model/held-operations';
import { Session } from '../src/model/session';
import { readRecording } from '../src/recording/read-file';
import { ADD_TODO, ME, RENAME, recordedApp, serverForTest, TODO, TODOS, TOGGLE, until, watch } from './support/app';
import { entitiesOf, finish } from './support/entities';
import { livePage } from './support/live-page';
import { sessionOf } from './support/session';

const FRESH = { requestPolicy: 'network-only' };

describe('entities rebuilt from a saved recording', () => {
  test('have their aliases, fragments, variables and defaults resolved', async () => {
    const { client, recorder } = await recordedApp();
    await client.query(
      `query Page($page: Int = 2, $id: ID!, $hide: Boolean!) {
        list: todos(page: $page) { ...Item }
        one: todo(id: $id) { key: id ... on Todo { title: text } done @skip(if: $hide) }
        me { name }
      }
      fragment Item on Todo { id owner { id name } }`,
      { id: '2', hide: true },
    );
    const { print, cache } = entitiesOf(sessionOf(recorder));
    expect(cache.source).toBe('results');
    expect(print()).toEqual([
      'Query me=→Query.me todo(id: "2")=→Todo:2 todos(page: 2)=[→Todo:1,→Todo:2]',
      'Todo:1 id="1" owner=→User:1',
      'Todo:2 id="2" owner=→User:1 text="Read"',
      'Query.me name="Ada"',
      'User:1 id="1" name="Ada"',
    ]);
    expect(print(NOW, 'READ')).toEqual(['Todo:2 id="2" owner=→User:1 text="Read"']);
    expect(print(NOW, 'user:1')).toEqual(['User:1 id="1" name="Ada"']);
  });

  test('name the run that changed each field, and go back to before and after it', async () => {
    const { client, recorder } = await recordedApp();
    const todos = watch(client.query(TODOS, {}));
    await todos.fresh();
    await client.query(TODO, { id: '1' });
    await client.mutation(TOGGLE, { id: '1' });
    await todos.fresh(2);
    await client.mutation(ADD_TODO, {});
    await todos.fresh(3);

    const session = sessionOf(recorder);
    const { print, history, holders } = entitiesOf(session);
    expect(history('Todo:1', 'done')).toEqual(['false Todos', 'true Toggle']);
    expect(history('Query', 'todos')).toEqual(['[→Todo:1,→Todo:2] Todos', '[→Todo:1,→Todo:2,→Todo:3] Todos']);
    expect([holders('Todo:1'), holders('Todo:3')]).toEqual([['Todos', 'Todo'], ['Todos']]);
    const toggle = session.runs.find(({ operation }) => operation.label === 'Toggle');
    const { before, after } = positionsAround(toggle, session);
    expect(print(before, 'Todo:')).toEqual([
      'Todo:1 done=false id="1" text="Write"',
      'Todo:2 done=true id="2" text="Read"',
    ]);
    expect(print(after, 'Todo:')).toEqual([
      'Todo:1 done=true id="1" text="Write"',
      'Todo:2 done=true id="2" text="Read"',
    ]);
  });

  test('are not set back by an old result that the document cache repeats', async () => {
    const { client, recorder, server } = await recordedApp();
    await client.query(ME, {});
    await fetch(server.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query: RENAME }),
    });
    await client.query('query Owner { todo(id: "1") { id owner { id name } } }', {});
    expect((await client.query(ME, {})).data.me.name).toBe('Ada');
    expect(entitiesOf(sessionOf(recorder)).history('User:1', 'name')).toEqual(['"Ada" Me', '"Grace" Owner']);
  });

  test("show Graphcache's optimistic value, its confirmation and its rollback", async () => {
    const optimistic = { toggleTodo: ({ id }) => ({ __typename: 'Todo', id, done: id === '1' }) };
    const { client, recorder, server } = await recordedApp({ exchanges: [graphcache({ optimistic }), fetchExchange] });
    const todos = watch(client.query(TODOS, {}));
    await todos.fresh();
    await client.mutation(TOGGLE, { id: '1' });
    await todos.fresh(3);
    server.failures = 1;
    await client.mutation(TOGGLE, { id: '2' });
    await todos.fresh(5);
    const { history } = entitiesOf(sessionOf(recorder));
    expect(history('Todo:1', 'done')).toEqual(['false Todos', 'true Toggle optimistic', 'true Toggle']);
    expect(history('Todo:2', 'done')).toEqual(['true Todos', 'false Toggle optimistic', 'true Toggle']);
  });

  test('come out the same when the work is dropped and taken up again at every step', async () => {
    const { client, recorder } = await recordedApp();
    await client.query('query Deep { todos { id text owner { id name } } }', {});
    await client.mutation(RENAME, {});
    const whole = sessionOf(recorder);
    const session = new Session();
    const fold = new EntityFold(session);
    for (const event of readRecording(recorder.save()).events) {
      session.add(event);
      fold.catchUp().next();
    }
    while (!fold.catchUp().next().done);
    expect(entitiesOf(session, fold).print()).toEqual(entitiesOf(whole).print());
    expect(entitiesOf(session, fold).history('User:1', 'name')).toEqual(['"Ada" Deep', '"Grace" Rename']);
  });

  test('keep a bounded history, and say when a value is no longer known', async () => {
    const { client, recorder } = await recordedApp();
    for (let count = 0; count < MAX_VERSIONS + 5; count++) await client.mutation(TOGGLE, { id: '1' });
    const session = sessionOf(recorder);
    const done = entitiesOf(session).entity('Todo:1').fields.get('done');
    expect(done.versions).toHaveLength(MAX_VERSIONS);
    const { before, after } = positionsAround(session.runs[0], session);
    expect([versionAt(done, before), versionAt(done, after)]).toEqual([undefined, 'forgotten']);
  });

  test('go when the events that they came from are trimmed', async () => {
    const { client, recorder } = await recordedApp();
    for (let id = 10; id < 110; id++) await client.query(TODO, { id: String(id) }, FRESH);
    const session = new Session({ maxEvents: 100, maxChars: Number.POSITIVE_INFINITY });
    const fold = new EntityFold(session);
    for (const event of readRecording(recorder.save()).events) {
      session.add(event);
      finish(fold.catchUp());
    }
    const { cache, entity } = entitiesOf(session, fold);
    expect(cache.table.entities.size).toBeLessThanOrEqual(session.runs.length + 1);
    expect(entity('Query').fields.size).toBeLessThanOrEqual(session.runs.length);
    expect([entity('Todo:10'), entity('Todo:109').typename]).toEqual([undefined, 'Todo']);
  });

  test('are taken from a large result an object at a time', async () => {
    const todos = Array.from({ length: 5000 }, (_, id) => ({
      __typename: 'Todo',
      id: String(id),
      text: '',
      done: true,
    }));
    const plugins = [{ onExecute: ({ setResultAndStopExecution }) => setResultAndStopExecution({ data: { todos } }) }];
    const { client, recorder } = await recordedApp({ server: await serverForTest({ plugins }) });
    await client.query(TODOS, {});
    const session = sessionOf(recorder);
    const fold = new EntityFold(session);
    const { entities } = fold.cacheOf(session.clients[0]).table;
    const sizes = [0];
    for (const _ of fold.catchUp()) sizes.push(entities.size);
    expect(entities.size).toBe(5001);
    expect(sizes.filter((size, index) => size - sizes[index - 1] > 1)).toEqual([]);
  });
});

test("an override's data is in no entity", async () => {
  const { client, session, act } = await livePage();
  const todos = watch(client.query(TODOS, {}));
  await todos.fresh();
  const data = { todos: [{ __typename: 'Todo', id: '1', text: 'Edited', done: false }] };
  await act('override', { key: todos.results[0].operation.key, override: 'data', data });
  await until(() => session.operations[0]?.lastResult?.event.data.includes('Edited'));
  expect(entitiesOf(session).history('Todo:1', 'text')).toEqual(['"Write" Todos']);
});

test("an operation's policy is the app's, and not the one that the cache refetched it with", async () => {
  const { client, recorder } = await recordedApp();
  const todos = watch(client.query(TODOS, {}));
  await todos.fresh();
  await client.mutation(TOGGLE, { id: '1' });
  await todos.fresh(2);
  const [operation] = sessionOf(recorder).operations;
  expect([operation.runs.at(-1).info.policy, policyOf(operation)]).toEqual(['network-only', 'cache-first']);
});

test('the operations that a client holds are those in use, then those that the document cache has had', async () => {
  const { client, recorder } = await recordedApp();
  await client.query(ME, {});
  await client.query(TODO, { id: '1' });
  const [first] = [watch(client.query(TODOS, {})), watch(client.query(TODOS, {}))];
  await until(() => first.results.length);
  await client.mutation(RENAME, {});
  const session = sessionOf(recorder);
  const print = (search) =>
    finish(heldOperations(session.clients[0], search)).map((operation) => {
      const { typenames, invalidatedBy } = cachedResultOf(operation);
      return [operation.label, operation.subscribers, [...typenames], session.run(invalidatedBy)?.operation.label];
    });
  expect(print('')).toEqual([
    ['Todos', 2, ['Todo'], undefined],
    ['Me', 0, ['User'], 'Rename'],
    ['Todo', 0, ['Todo'], undefined],
  ]);
  expect(print('user')).toEqual([['Me', 0, ['User'], 'Rename']]);
});

// @vitest-environment jsdom
import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { authExchange } from '@urql/exchange-auth';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { filter, map, merge } from 'wonka';
import { fixOf } from '../src/model/fixes';
import { mutationSentOnce, queryWithFixedTime, queryWithTimer } from '../src/model/wording/snippets';
import { createRecorder } from '../src/recording';
import { sessionOf } from '../src/recording/analyze';
import { readRecording } from '../src/recording/read-file';
import { ADD_TODO, ON_TODO, serverForTest, TODO, TODOS, TOGGLE, until, watch } from './support/app';
import { evaluate, MOUNT } from './support/bindings';

// Each test makes a mistake, takes the code that its finding prints, and runs that very text in its place.

afterEach(() => vi.restoreAllMocks());

async function startApp(options = {}) {
  const server = await serverForTest();
  const recorder = createRecorder();
  const sent = [];
  // jsdom's abort signals are not Node's.
  const send = (url, init) => {
    sent.push(init);
    return fetch(url, { ...init, signal: undefined });
  };
  const RecordedClient = new Proxy(Client, {
    construct: (_, [own]) => new Client({ fetch: send, ...options, ...own }),
  });
  const { url } = server;
  const exchanges = [recorder.exchange, cacheExchange, fetchExchange];
  const session = (laterMs = 0) => {
    const { events, savedAt } = readRecording(recorder.save());
    return sessionOf({ events, savedAt: savedAt + laterMs });
  };
  const app = {
    server,
    sent,
    session,
    scope: {
      Client: RecordedClient,
      url,
      exchanges,
      devtoolsExchange: recorder.exchange,
      cacheExchange,
      fetchExchange,
    },
    client: new RecordedClient({ url, exchanges }),
    answered: (name, count = 1) =>
      until(
        () =>
          session().runs.filter((run) => run.operation.label === name && run.requests.length && run.results.length)
            .length >= count,
      ),
    finding: (type) => until(() => session().findings.all.find((finding) => finding.type === type)),
    types: (laterMs) => session(laterMs).findings.all.map(({ type }) => type),
    async mount(binding, code, scope) {
      const unmount = await MOUNT[binding](app.client, code, { variables: {}, ...scope });
      onTestFinished(unmount);
      return unmount;
    },
  };
  return app;
}

const RENDER_TWICE = 'const [, again] = useState(0); useEffect(() => again(1), []);';

const queryIn = (binding, context = 'undefined') =>
  ({
    svelte: `queryStore({ client, query, variables, context: ${context} });`,
    solid: `createQuery({ query, variables, context: ${context} });`,
    core: `client.query(query, variables, ${context}).subscribe(onResult);`,
  })[binding] ?? `useQuery({ query, variables, context: ${context} });`;

describe.each(Object.keys(MOUNT))('in %s', (binding) => {
  /** Mounts a query with a mistake in its context, and gives the fix for what is found. */
  const fixFor = async (type, scope, act) => {
    const app = await startApp();
    await app.mount(binding, queryIn(binding, 'given'), { given: undefined, ...scope });
    await act?.(app);
    const finding = await app.finding(type);
    expect(finding.binding).toBe(binding);
    return fixOf(finding).code;
  };

  test('empty-list', async () => {
    const query = 'query Archived { archivedTodos { id } }';
    const add = (app) => app.answered('Archived').then(() => app.client.mutation(ADD_TODO, {}));
    const code = await fixFor('empty-list', { query }, add);
    const app = await startApp();
    await app.mount(binding, code, { query });
    await add(app);
    await app.answered('Archived', 2);
    expect(app.types()).toEqual([]);
  });

  test('nothing-invalidated', async () => {
    const run = async (code) => {
      const app = await startApp();
      await watch(app.client.query(TODOS, {})).fresh();
      const out = {};
      await app.mount(binding, `${code}\nout.send = send;`, { mutation: 'mutation Delete { deleteTodo(id: 1) }', out });
      await until(() => out.send);
      out.send();
      return app;
    };
    const fault = {
      vue: 'const { executeMutation } = useMutation(mutation); const send = () => executeMutation({});',
      svelte: 'const send = () => mutationStore({ client, query: mutation });',
      solid: 'const [, execute] = createMutation(mutation); const send = () => execute({});',
      core: 'const send = () => client.mutation(mutation, {}).toPromise();',
    }[binding];
    const finding = await (
      await run(fault ?? 'const [, execute] = useMutation(mutation); const send = () => execute({});')
    ).finding('nothing-invalidated');
    expect(finding.binding).toBe(binding);
    const app = await run(fixOf(finding).code);
    await app.answered('Todos', 2);
    expect(app.types()).toEqual([]);
  });

  test('ignored context.headers and context.variables', async () => {
    const app = await startApp();
    await app.mount(
      binding,
      await fixFor('ignored-option', { query: TODOS, given: { headers: { 'x-language': 'fi' } } }),
      { query: TODOS },
    );
    await app.answered('Todos');
    expect(app.sent.at(-1).headers['x-language']).toBe('fi');

    const code = await fixFor('ignored-option', {
      query: TODO,
      variables: { id: '1' },
      given: { variables: { id: '2' } },
    });
    const out = {};
    await app.mount(binding, `${code}\nout.show = show;`, { query: TODO, out });
    await until(() => out.show);
    out.show('2');
    await until(() => app.session().runs.some(({ results }) => results[0]?.event.data.includes('"todo":{"id":"2"')));
    expect(app.types()).toEqual([]);
  });

  test('the code for a subscription that leaves a query alone', async () => {
    const run = async (code) => {
      const app = await startApp({ fetchSubscriptions: true });
      await watch(app.client.query(TODOS, {})).fresh();
      await app.mount(binding, code, { query: ON_TODO });
      await until(() => app.server.subscribers);
      app.server.publish({ id: '1', text: 'Changed', done: true });
      await app.answered('OnTodo');
      return app;
    };
    const fault = queryIn(binding)
      .replace('Query(', 'Subscription(')
      .replace('queryStore', 'subscriptionStore')
      .replace('.query(', '.subscription(');
    const session = (await run(fault)).session();
    await (await run(session.notesOf(session.runs.at(-1)).find(({ code }) => code).code)).answered('Todos', 2);
  });

  test('the three fixes for a refetch loop each send what they should, and no more', async () => {
    const app = await startApp();
    const timers = [];
    const scope = { setInterval: (work) => timers.push(work), clearInterval() {}, mutation: TOGGLE, id: '1' };
    await app.mount(binding, queryWithFixedTime(binding), {
      query: 'query Since($since: String) { echo(text: $since) }',
    });
    await app.mount(binding, queryWithTimer(binding), { ...scope, query: 'query Me { me { id } }' });
    await Promise.all([app.answered('Since'), app.answered('Me'), until(() => timers.length)]);
    await app.mount(binding, mutationSentOnce(binding), { ...scope, query: 'query Me { me { id } }' });
    await app.answered('Toggle');
    timers.at(-1)();
    await app.answered('Me', 2);
    expect(app.server.requests).toBe(4);
    // A poll reads the same in every binding.
    expect(app.session().runs.at(-1).isRepeat).toBe(true);
  });
});

test.each([
  ['react', 'cache-first'],
  ['react', 'cache-only'],
  ['react', 'cache-and-network'],
  ['react', 'network-only'],
  ['preact', 'cache-first'],
])('an inline context in %s under %s is a render loop, and memoising ends it', async (binding, requestPolicy) => {
  // Preact's rounds are timed, and a loaded machine must not part them.
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const faulty = await startApp({ requestPolicy });
  const unmount = await faulty.mount(binding, `${RENDER_TWICE} ${queryIn(binding, '{}')}`, { query: TODOS });
  const finding = await faulty.finding('render-loop');
  unmount();
  expect(finding.message).toMatch(/^Todos was asked for \d+ times while rendering, with equal variables/);
  const app = await startApp({ requestPolicy });
  await app.mount(binding, `${RENDER_TWICE} ${fixOf(finding).code}`, { query: TODOS });
  await until(
    () => app.session().runs.filter(({ results }) => results.length).length >= (requestPolicy === 'cache-only' ? 2 : 1),
  );
  expect(app.types()).toEqual([]);
});

test('a variable that is new on every render is a render loop, and keeping it in state ends it', async () => {
  const query = 'query Since($since: String) { echo(text: $since) }';
  const faulty = await startApp();
  await faulty.mount('react', `${RENDER_TWICE} useQuery({ query, variables: { since: String(Math.random()) } });`, {
    query,
  });
  const finding = await faulty.finding('render-loop');
  expect(finding.message).toContain('each time with other variables');
  const app = await startApp();
  await app.mount('react', `${RENDER_TWICE} ${fixOf(finding).code}`, { query });
  await app.answered('Since');
  expect([app.server.requests, app.types()]).toEqual([1, []]);
});

test('a second request after suspending is explained', async () => {
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const app = await startApp({ suspense: true, requestPolicy: 'cache-and-network' });
  const code = `out.Page ??= () => void useQuery({ query });
    return createElement(Suspense, {}, createElement(out.Page));`;
  await app.mount('react', code, { query: TODOS, out: {} });
  await app.answered('Todos', 2);
  const session = app.session();
  expect(session.notesOf(session.runs.at(-1))).toMatchObject([{ type: 'suspense' }]);
});

test('many components that change to one query in one render are no render loop', async () => {
  const app = await startApp();
  const out = {};
  const code = `const [id, setId] = useState('1');
    out.setId = setId;
    out.Row ??= ({ id }) => void useQuery({ query, variables: { id } });
    return Array.from({ length: 40 }, (_, key) => createElement(out.Row, { key, id }));`;
  await app.mount('react', code, { query: TODO, out });
  await app.answered('Todo');
  out.setId('2');
  await app.answered('Todo', 2);
  expect(app.types()).toEqual([]);
});

test('an effect that refetches on each result is a refetch loop, and gets the timer', async () => {
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const app = await startApp();
  const code = `const [{ fetching }, again] = useQuery({ query });
    useEffect(() => void (fetching || again({ requestPolicy: 'network-only' })), [fetching]);`;
  await app.mount('react', code, { query: TODOS });
  expect(fixOf(await app.finding('refetch-loop')).code).toBe(queryWithTimer('react'));
});

test.each([
  [
    'with suspense and no boundary',
    'useMemo(() => new Client({ url, exchanges, suspense: true }), [])',
    /Suspense boundary/,
  ],
  [
    'on every render',
    'new Client({ url, exchanges }); const [n, count] = useState(0); useEffect(() => void (n < 12 && count(n + 1)))',
    /top level/,
  ],
])('a client that is made again %s', async (_, made, advice) => {
  const run = async (codeFor) => {
    const app = await startApp();
    const out = {};
    const scope = { ...app.scope, query: TODOS, out };
    const child =
      'out.Child ??= () => void (out.data = useQuery({ query })[0].data); const children = createElement(out.Child);';
    const [code, more] = codeFor(scope);
    const unmount = await app.mount('react', `${child}\n${code}`, { ...scope, ...more });
    return { app, out, unmount };
  };
  const provide = 'return createElement(Provider, { value: client }, children);';
  const faulty = await run(() => [`const client = ${made};\n${provide}`]);
  const fix = fixOf(
    await until(() =>
      faulty.app.session().findings.all.find(({ type, runs }) => type === 'client-recreated' && runs.length),
    ),
  );
  faulty.unmount();
  expect(fix.text).toMatch(advice);
  const { app, out } = await run((scope) =>
    fix.code.startsWith('export')
      ? [provide, { client: evaluate(`${fix.code.slice(7)} return client;`, scope) }]
      : [fix.code],
  );
  await until(() => out.data);
  expect([app.server.requests, app.types()]).toEqual([1, []]);
});

describe('fixes that are the same in every binding', () => {
  const fixAfter = async (type, mistake) => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    const app = await startApp();
    await mistake(app, (...exchanges) => new app.scope.Client({ url: app.scope.url, exchanges }));
    return fixOf(app.session(10_000).findings.all.find((finding) => finding.type === type)).code;
  };

  test('an async fetchOptions', async () => {
    const code = await fixAfter('ignored-option', ({ client }) =>
      client.query(TODOS, {}, { fetchOptions: async () => ({}) }),
    );
    const app = await startApp();
    await evaluate(`${code} return client;`, { ...app.scope, authExchange, getToken: async () => 'made-up' }).query(
      TODOS,
      {},
    );
    expect([app.sent[0].headers.authorization, app.types()]).toEqual(['made-up', []]);
  });

  test('changed-in-place', async () => {
    const sortWith = async ({ client }, code) => {
      evaluate(code, await client.query(TODOS, {}));
      return (await client.query(TODOS, {})).data.todos[0].text;
    };
    const code = await fixAfter('changed-in-place', (app) => sortWith(app, 'data.todos.reverse()'));
    const app = await startApp();
    expect([await sortWith(app, code), app.types()]).toEqual(['Write', []]);
  });

  test('stuck', async () => {
    const swallow =
      ({ forward }) =>
      (operations) =>
        forward(filter(({ kind }) => kind !== 'query')(operations));
    const code = await fixAfter(
      'stuck',
      ({ scope }, make) => void watch(make(scope.devtoolsExchange, swallow, fetchExchange).query(TODOS, {})),
    );
    const app = await startApp();
    const exchange = evaluate(`${code} return exchange;`, {
      merge,
      filter,
      isMine: ({ context }) => context.isMine,
      handle: map((operation) => ({ operation })),
    });
    await new app.scope.Client({
      url: app.scope.url,
      exchanges: [app.scope.devtoolsExchange, exchange, fetchExchange],
    }).query(TODOS, {});
    expect(app.types(10_000)).toEqual([]);
  });

  test('unhandled and exchange-order', async () => {
    const unhandled = await fixAfter('unhandled', ({ client }) => void watch(client.subscription(ON_TODO, {})));
    const order = await fixAfter('exchange-order', ({ scope }, make) =>
      make(cacheExchange, scope.devtoolsExchange, fetchExchange).query(TODOS, {}),
    );
    const app = await startApp();
    watch(evaluate(`return ${unhandled}`, app.scope).subscription(ON_TODO, {}));
    await evaluate(`return new Client({ url, ${order} })`, app.scope).query(TODOS, {});
    await until(() => app.server.subscribers);
    expect(app.types()).toEqual([]);
  });

  test('fan-out', async () => {
    vi.spyOn(performance, 'now').mockReturnValue(0);
    const code = await fixAfter('fan-out', ({ client }) =>
      Promise.all(Array.from({ length: 12 }, (_, id) => client.query(TODO, { id }))),
    );
    const app = await startApp();
    const { data } = await app.client.query(`${code} fragment TodoItem on Todo { text }`, {});
    expect([data.todos[1].text, app.server.requests, app.types()]).toEqual(['Read', 1, []]);
  });
});

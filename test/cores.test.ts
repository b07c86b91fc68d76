import { describe, expect, test } from 'vitest';
import { analyze, createRecorder } from '../src/recording';
import { ADD_TODO, GATED, ME, printRuns, serverForTest, TODO, TODOS, until } from './support/app';
import { CORES, listen } from './support/cores';

describe.each(Object.keys(CORES))('@urql/core %s', (version) => {
  const core = CORES[version];

  async function start(mode, ...afterCache) {
    const server = await serverForTest();
    const recorder = createRecorder();
    const exchanges = [mode === 'exchange' && recorder.exchange, core.dedupExchange, core.cacheExchange, ...afterCache];
    const client = core.createClient({
      url: server.url,
      exchanges: [...exchanges.filter(Boolean), core.fetchExchange],
    });
    if (mode === 'attach') recorder.attach(client);
    return { server, client, analysis: () => analyze(recorder.save()) };
  }

  /** Gives what the app saw. */
  async function exercise({ client, server }) {
    const todos = listen(client.query(TODOS, {}));
    const fresh = (count) => until(() => todos.results.filter(({ stale }) => !stale).length === count);
    await fresh(1);
    const seen = [await client.mutation(ADD_TODO, {}).toPromise()];
    await fresh(2);
    todos.unsubscribe();
    seen.push(await client.query(TODOS, {}).toPromise());
    seen.push(...(await Promise.all([1, 2].map(() => client.query(ME, {}).toPromise()))));
    const me = listen(client.query(ME, {}, { requestPolicy: 'cache-and-network' }));
    await until(() => me.results.some(({ stale }) => !stale));
    me.unsubscribe();
    const gated = listen(client.query(GATED, { name: 'never' }));
    await until(() => server.requests === 6);
    gated.unsubscribe();
    server.failures = 1;
    seen.push(await client.query('query Failing { echo }', {}).toPromise());
    return [...todos.results, ...seen, ...me.results].map(({ data, error, stale }) => [data, error?.message, stale]);
  }

  describe.each(['exchange', 'attach'])('recorded by %s', (mode) => {
    test('runs and their causes, in an app that behaves as it does unobserved', async () => {
      const app = await start(mode);
      expect(await exercise(app)).toEqual(await exercise(await start('none')));
      const { runs, findings } = app.analysis();
      // Before core 4 a second call is dispatched, and `dedupExchange` holds it back.
      const twoCalls =
        Number(version) < 4
          ? ['Me app miss data requests=1', 'Me app none data requests=0 torn-down']
          : ['Me app miss data requests=1 joined=1 torn-down'];
      expect(printRuns(runs).map((line) => line.replace(/^\d+ /, ''))).toEqual([
        'Todos app miss data requests=1',
        'AddTodo app none data requests=1',
        'Todos invalidation←2[Todo] none data requests=1 torn-down',
        'Todos app hit data requests=0 torn-down',
        ...twoCalls,
        'Me app hit data requests=0 stale',
        `Me revalidate←${5 + twoCalls.length} none data requests=1 torn-down`,
        'Gated app miss aborted requests=1 results=0 torn-down',
        'Failing app miss error requests=1 torn-down',
      ]);
      expect(runs[5].noRequest).toBe(Number(version) < 4 ? 'joined' : 'cached');
      expect(findings).toEqual([]);
    });

    test('equal mutations each have the result that their caller got', async () => {
      const { client, analysis } = await start(mode);
      const results = await Promise.all([1, 2].map(() => client.mutation(ADD_TODO, {}).toPromise()));
      expect(analysis().runs.map((run) => [run.state, run.requests, run.results.map(({ data }) => data)])).toEqual(
        results.map(({ data }) => ['data', 1, [data]]),
      );
    });

    async function hydrate(options) {
      // urql revalidates a key once in a process, so each test has variables of its own.
      const variables = { id: JSON.stringify([mode, options]) };
      const onServer = core.ssrExchange({ isClient: false });
      await (await start('none', onServer)).client.query(TODO, variables).toPromise();
      const ssr = core.ssrExchange({ isClient: true, initialState: onServer.extractData(), ...options });
      const app = await start(mode, ssr);
      return { ...app, ...listen(app.client.query(TODO, variables)) };
    }

    test('a result that ssrExchange restored is labelled so', async () => {
      const { analysis } = await hydrate({});
      // Core 2 does not mark it as a hit, so there it is inferred.
      const noRequest = Number(version) < 3 ? 'answered-at-once' : 'server-rendered';
      expect(analysis().runs).toMatchObject([{ state: 'data', requests: 0, noRequest }]);
    });

    // Core 2.0 has no such option, and in 2.6 ssrExchange drops its own follow-up.
    test.runIf(Number(version) >= 3)('with staleWhileRevalidate too', async () => {
      const { analysis, results } = await hydrate({ staleWhileRevalidate: true });
      await until(() => results.some(({ stale }) => !stale));
      expect(printRuns(analysis().runs)).toEqual([
        '1 Todo app hit data requests=0 stale',
        '2 Todo revalidate←1 none data requests=1',
      ]);
      expect(analysis().runs[0].noRequest).toBe('server-rendered');
    });
  });
});

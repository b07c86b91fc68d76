import { describe, expect, test, vi } from 'vitest';
import { serverForTest, TODOS, until } from './support/app';
import { bundle, openPage, portWithoutViewer, runProgram, startProgram, viewerForTest } from './support/viewer';

const SILENT = { code: 0, output: '' };
const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 50 });
const connect = ({ appUrl, url = appUrl }) => `connectViewer({ url: '${url}' })`;
const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const counted = (events) =>
  events.filter(({ type }) => type === 'operation').map(({ run }) => JSON.parse(run.variables).n);

describe('a Node script', () => {
  test('is reported whole, under its name, and exits by itself', async () => {
    const [viewer, server] = [await viewerForTest(), await serverForTest()];
    const ended = await runProgram(`
      ${connect(viewer)};
      const client = new Client({ url: '${server.url}', exchanges: [devtoolsExchange, cacheExchange, fetchExchange] });
      await client.query('${TODOS}', {});
      await client.query('${TODOS}', {});`);
    expect(ended).toEqual(SILENT);
    const { runs } = await viewer.analysis();
    expect(runs.map((run) => [run.name, run.cache, run.requests])).toEqual([
      ['Todos', 'miss', 1],
      ['Todos', 'hit', 0],
    ]);
    expect((await viewer.events())[0].client.source).toEqual({ kind: 'server', name: 'script.mjs' });
    await eventually(async () => expect((await viewer.events()).at(-1).type).toBe('closed'));
  });

  test('that ends before its socket has opened still delivers all of a backlog, large values too', async () => {
    const viewer = await viewerForTest();
    const ended = await runProgram(`
      ${connect(viewer)};
      const client = local();
      for (let n = 0; n < 600; n++) await count(client, n);
      await count(client, 'é😀'.repeat(500000));`);
    expect(ended).toEqual(SILENT);
    const values = counted(await viewer.events());
    expect(values.pop() === 'é😀'.repeat(500_000)).toBe(true);
    expect(values).toEqual(upTo(600));
  });

  test.each([
    ['calls process.exit', 'process.exit(3)', 3],
    ['crashes', 'throw new Error("On purpose")', 1],
  ])('that %s sends its last events, and keeps its exit code', async (_, end, code) => {
    const viewer = await viewerForTest();
    const page = await openPage(viewer);
    const app = await startProgram(
      `${connect(viewer)}; const client = local(); await told(); await count(client, 7); ${end}`,
    );
    await until(() => page.session.clients.length);
    app.tell();
    expect((await app.ended).code).toBe(code);
    await eventually(() => expect(counted(page.session.events)).toEqual([7]));
  });

  test('reports until the last caller disconnects, and again after it connects anew', async () => {
    const viewer = await viewerForTest();
    const page = await openPage(viewer);
    const app = await startProgram(`
      const client = local();
      await count(client, 'before');
      const [first, second] = [${connect(viewer)}, ${connect(viewer)}];
      first();
      first();
      await count(client, 0);
      second();
      await count(local(), 1);
      await told();
      ${connect(viewer)};
      await count(client, 2);`);
    await until(() => page.session.events.at(-1)?.type === 'closed');
    expect(counted(page.session.events)).toEqual([0]);
    app.tell();
    expect(await app.ended).toEqual(SILENT);
    expect(counted(await viewer.events())).toEqual([0, 1, 2]);
  });

  test('keeps one connection when it leaves and joins again at once, as an effect does under StrictMode', async () => {
    const viewer = await viewerForTest({ limits: { apps: 1 } });
    const ended = await runProgram(`
      const client = local();
      ${connect(viewer)}();
      ${connect(viewer)};
      await count(client, 0);`);
    expect([ended, viewer.notices, counted(await viewer.events())]).toEqual([SILENT, [], [0]]);
  });

  test('reports from a worker thread, which ends by itself', async () => {
    const viewer = await viewerForTest();
    const ended = await runProgram(`
      const { Worker, isMainThread } = await import('node:worker_threads');
      if (isMainThread) new Worker(new URL(import.meta.url));
      else { connectViewer({ url: '${viewer.appUrl}', name: 'jobs' }); await count(local(), 1); }`);
    expect(ended).toEqual(SILENT);
    const events = await viewer.events();
    expect([counted(events), events[0].client.source.name]).toEqual([[1], 'jobs']);
  });
});

describe('with no viewer', () => {
  test('the app is silent, retries ever less often, and exits', async () => {
    const vacant = await portWithoutViewer();
    const app = await startProgram(`${connect(vacant)}; await count(local(), 1); await told();`);
    await until(() => vacant.attempts.length >= 5);
    app.tell();
    expect(await app.ended).toEqual(SILENT);
    // A loaded machine can only make these longer.
    for (const [index, least] of [200, 450, 950, 1950].entries())
      expect(vacant.attempts[index + 1] - vacant.attempts[index]).toBeGreaterThan(least);
  });

  test.each([
    ['never answers', () => {}],
    ['is some other server', (socket) => socket.end('HTTP/1.1 404 Not Found\r\n\r\n')],
  ])('the app is silent and exits where the port %s', async (_, onSocket) => {
    const vacant = await portWithoutViewer(onSocket);
    expect(await runProgram(`${connect(vacant)}; await count(local(), 1);`)).toEqual(SILENT);
  });

  test('an address that is none gets one warning', async () => {
    const { code, output } = await runProgram(`connectViewer({ url: 'localhost' })(); await count(local(), 1);`);
    expect([code, output]).toEqual([0, expect.stringMatching(/^urql-lens: connectViewer takes a url[^\n]*$/)]);
  });

  test('a process that never calls connectViewer reads no result and keeps no client', async () => {
    const ended = await runProgram(
      `let reads = 0;
      const use = async () => {
        const client = local();
        await count(client, { get toJSON() { return () => 1; }, get field() { return ++reads; } });
        return new WeakRef(client);
      };
      const reference = await use();
      await new Promise(setImmediate);
      gc();
      console.log(reads, reference.deref(), globalThis[Symbol.for('urql-lens.registry')].hubs[0].log.last);`,
      { flags: ['--expose-gc'] },
    );
    expect(ended.output).toBe('0 undefined 0');
  });
});

test('a production build holds nothing of connectViewer, and a production process does not connect', async () => {
  const code = await bundle(`export { connectViewer } from '${process.cwd()}/src/viewer/index.ts';`, 'production');
  expect(code.length).toBeLessThan(150);
  const vacant = await portWithoutViewer();
  const env = { NODE_ENV: 'production' };
  expect(await runProgram(`const stop = ${connect(vacant)}; await count(local(), 1); stop();`, { env })).toEqual(
    SILENT,
  );
  expect(vacant.attempts).toEqual([]);
});

test('copies of the package share one connection, whichever is used first', async () => {
  const viewer = await viewerForTest({ limits: { apps: 1, logsPerApp: 1 } });
  const ended = await runProgram(`
    const copy = await import('./copy.mjs');
    const clients = [local(copy.devtoolsExchange), local(null), local(null)];
    attachDevtools(clients[1]);
    attachDevtools(clients[2])();
    ${connect(viewer)};
    copy.${connect(viewer)};
    for (let edit = 0; edit < 20; edit++) clients.push(local((await import('./copy.mjs?' + edit)).devtoolsExchange));
    for (const [n, client] of clients.entries()) await count(client, n);`);
  expect(ended).toEqual(SILENT);
  expect(counted(await viewer.events())).toEqual(upTo(23).filter((n) => n !== 2));
});

test('a client that was made and in use before connectViewer takes every action', async () => {
  const [viewer, server] = [await viewerForTest(), await serverForTest()];
  const page = await openPage(viewer);
  const app = await startProgram(`
    const client = new Client({ url: '${server.url}', exchanges: [devtoolsExchange, cacheExchange, fetchExchange] });
    const early = client.query('{ gated(name: "early") }', {}).toPromise();
    ${connect(viewer)};
    let seen = 0;
    client.query('${TODOS}', {}).subscribe(({ data, error, stale }) => stale || console.log(++seen, error?.message ?? data.todos.length));
    console.log((await early).data.gated);
    await told();`);
  await app.said('1 2');
  server.open('early');
  await app.said('early');
  const { key, client } = await until(() => page.session.operations.find(({ label }) => label === 'Todos'));
  expect([client.info.mode, client.isMisplaced]).toEqual(['exchange', undefined]);
  const act = (action, input, from = page) => from.reader.act(client.info, action, input);

  await act('refetch', { key }).answer;
  await app.said('2 2');
  const { request } = act('execute', { kind: 'query', document: '{ me { name } }', variables: {} });
  await eventually(() => expect(page.session.runOfRequest(request).results[0].event.data).toContain('Ada'));

  // An override ends with the page that set it, and not with another.
  const [setter, onlooker] = [await openPage(viewer), await openPage(viewer)];
  await until(() => setter.reader.connectedLogs.length);
  await act('override', { key, override: 'network-error' }, setter).answer;
  await app.said('3 [Network] Simulated');
  onlooker.close();
  await act('execute', { kind: 'query', document: '{ me { id } }', variables: {} }).answer;
  await until(() => page.reader.overrides.length === 1);
  setter.close();
  await app.said('4 2');
  await until(() => page.reader.overrides.length === 0);

  await act('override', { key, override: 'graphql-error' }).answer;
  await app.said('5 [GraphQL] Simulated');
  await viewer.close();
  await app.said('6 2');
});

test('the app may start first and the viewer restart under load, with no event lost or doubled', async () => {
  const vacant = await portWithoutViewer();
  const app = await startProgram(`
    ${connect(vacant)};
    const client = local(createDevtoolsExchange({ limits: { maxEvents: 1e6 } }));
    let n = 0;
    const load = setInterval(() => { for (let i = 0; i < 5; i++) count(client, n++); }, 10);
    await told();
    clearInterval(load);
    console.log(n);`);
  await until(() => vacant.attempts.length > 1);
  await vacant.release();
  let viewer;
  let page;
  for (let starts = 0; starts < 3; starts++) {
    const before = page?.session.eventCount ?? 0;
    await viewer?.close();
    viewer = await viewerForTest({ port: vacant.port });
    page = await openPage(viewer);
    await until(() => page.session.eventCount > before + 100);
  }
  app.tell();
  const total = Number((await app.ended).output);
  await until(() => page.session.events.at(-1).type === 'closed');
  for (const events of [await viewer.events(), page.session.events]) {
    expect(counted(events)).toEqual(upTo(total));
    expect(events.slice(0, -1).map(({ seq }) => seq - 1)).toEqual(upTo(events.length - 1));
  }
});

test('what a full log or a full viewer drops is counted, and Clear outlasts a restart', async () => {
  const viewer = await viewerForTest({ limits: { events: 100 } });
  const app = await startProgram(`
    ${connect(viewer)};
    const client = local(createDevtoolsExchange({ limits: { maxEvents: 200 } }));
    for (let n = 0; n < 100; n++) await count(client, n);
    await told();
    await count(client, 'after');
    await told();`);
  const [gap, ...kept] = await eventually(async () => {
    const events = await viewer.events();
    expect(counted(events).at(-1)).toBe(99);
    return events;
  });
  expect([gap.type, gap.count + kept.length]).toEqual(['gap', kept.at(-1).seq]);

  const page = await openPage(viewer);
  await until(() => counted(page.session.events).includes(99));
  expect(page.session.lostCount).toBeGreaterThan(0);
  page.reader.clear();
  await eventually(async () => expect(await viewer.events()).toEqual([]));
  app.tell();
  const later = await openPage(viewer);
  await until(() => later.session.runs.length);
  await viewer.close();
  const restarted = await openPage(await viewerForTest({ port: viewer.port }));
  await until(() => restarted.session.runs.length);
  for (const { session } of [later, restarted])
    expect([counted(session.events), session.lostCount]).toEqual([['after'], 0]);
});

test.each([
  ['an hour ahead', 3_600_000, 3_600_000],
  ['an hour behind', -3_600_000, -3_600_000],
  ['behind its own time of day, as after sleep', -3_600_000, 0],
])("an app's events are on the viewer's clock when its own is %s", async (_, clockMs, wallMs) => {
  const viewer = await viewerForTest();
  const start = Date.now();
  const ended = await runProgram(`
    const [{ now }, { timeOrigin }] = [Date, performance];
    Date.now = () => now() + ${wallMs};
    Object.defineProperty(performance, 'timeOrigin', { value: timeOrigin + ${clockMs} });
    ${connect(viewer)};
    const client = local();
    await count(client, 0);
    const until = now() + 50;
    while (now() < until);
    await count(client, 1);`);
  expect(ended).toEqual(SILENT);
  const [first, second] = (await viewer.events()).filter(({ type }) => type === 'operation');
  const took = Date.now() - start;
  expect(Math.abs(first.at - start)).toBeLessThan(took);
  expect(second.at - first.at).toBeGreaterThan(45);
});

test('a client for each request leaves nothing behind in the app', async () => {
  const viewer = await viewerForTest();
  const ended = await runProgram(
    `${connect(viewer)};
    const exchange = createDevtoolsExchange({ limits: { maxEvents: 400 } });
    const serve = async (requests) => {
      for (let n = 0; n < requests; n++) {
        await count(local(exchange), 1);
        if (n % 50 === 0) await new Promise(setImmediate);
      }
      await new Promise((resolve) => setTimeout(resolve, 50));
      gc();
      return process.memoryUsage().heapUsed;
    };
    const before = await serve(1000);
    console.log(Math.round(((await serve(1500)) - before) / 1500));`,
    { flags: ['--expose-gc'] },
  );
  // In bytes for each request. A client that is kept weighs many thousands.
  expect(Number(ended.output)).toBeLessThan(1000);
});

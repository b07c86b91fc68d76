import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { Session } from '../src/model/session';
import { tokenIn } from '../src/protocol/viewer';
import { readRecording } from '../src/recording/read-file';
import { writeRecording } from '../src/recording/write-file';
import { Apps } from '../src/viewer-server/apps';
import { EventStore } from '../src/viewer-server/event-store';
import { fetchRecording } from '../src/viewer-server/fetch-recording';
import { LIMITS } from '../src/viewer-server/limits';
import { originsOf } from '../src/viewer-server/listen';
import { servePages } from '../src/viewer-server/pages';
import { until } from './support/app';
import { folderForTest, openPage, portWithoutViewer, startProgram, viewerForTest } from './support/viewer';

// Every connection here goes to the test's own viewer on 127.0.0.1. Other names appear only in headers.

const UPGRADE = {
  connection: 'Upgrade',
  upgrade: 'websocket',
  'sec-websocket-version': '13',
  'sec-websocket-key': 'AAAAAAAAAAAAAAAAAAAAAA==',
};

const ask = ({ port }, path, headers = {}, method = 'GET') =>
  new Promise((resolve, reject) => {
    request({ host: '127.0.0.1', port, path, headers, method, agent: false })
      .on('upgrade', (_, socket) => resolve({ status: 101, socket: socket.destroy() }))
      .on('response', async (response) => {
        const body = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, headers: response.headers, body });
      })
      .on('error', reject)
      .end();
  });

/** The status of the page, the two data paths, the page's socket and an app's socket. */
async function statuses(viewer, headers = {}, token = viewer.token) {
  const plain = { ...headers, authorization: `Bearer ${token}` };
  const answers = await Promise.all([
    ...['/', '/session', '/recording'].map((path) => ask(viewer, path, plain)),
    ...['/panel', '/app'].map((path) => ask(viewer, `${path}?token=${token}`, { ...headers, ...UPGRADE })),
  ]);
  return answers.map(({ status }) => status);
}

const OPEN = [200, 200, 200, 101, 101];
const SHUT = [403, 403, 403, 403, 403];
const APP_ONLY = [403, 403, 403, 403, 101];

const greeting = (secret, fields = {}) =>
  JSON.stringify({ protocol: 1, secret, kind: 'server', name: secret, ...fields });
const framed = (message, tail = '') =>
  `-1e15 ${Date.now()} ${Date.now()}\n${JSON.stringify({ protocol: 1, ...message })}${tail}`;
const batchOf = (log, fields = {}) => ({
  ...{ log, type: 'events', after: 0, last: 1, dropped: 0, serial: 1, follows: 0, lengths: [], runs: [] },
  clients: [{ log, id: 1, mode: 'exchange', debug: true }],
  events: [{ type: 'client', client: 0, seq: 1, tick: 0, at: Date.now() }],
  ...fields,
});

/** An app that sends whatever the test gives it. */
async function rawApp(viewer, secret, path = '/app') {
  const socket = new WebSocket(viewer.socketOrigin + path);
  onTestFinished(() => socket.terminate());
  const heard = [];
  socket.on('message', (data) => heard.push(JSON.parse(String(data).replace(/^\d+\n/, ''))));
  await once(socket, 'open');
  const closed = once(socket, 'close').then(([code, reason]) => `${code} ${reason}`);
  if (secret) socket.send(greeting(secret));
  return { socket, heard, closed, say: (message) => socket.send(framed(message, message.events ? '\n' : '')) };
}

const appOf = (url, more = '') =>
  startProgram(
    `connectViewer({ url: '${url}' }); const client = local(); ${more}; await count(client, 1); await told();`,
  );

describe('who may connect', () => {
  test('it listens on loopback, unless it is given a host', async () => {
    expect((await viewerForTest()).address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#token=[\da-f]{32}$/);
    await expect(viewerForTest({ host: '' })).rejects.toThrow('--host needs an address');
    const interfaces = () => ({
      lo: [{ family: 'IPv4', internal: true, address: '127.0.0.1' }],
      wifi: [{ family: 'IPv4', internal: false, address: '192.0.2.7' }],
    });
    expect(originsOf({ address: '0.0.0.0', port: 1 }, interfaces)).toEqual({
      own: 'http://127.0.0.1:1',
      forApps: 'http://192.0.2.7:1',
    });
    expect(originsOf({ address: '::1', port: 1 }, interfaces).own).toBe('http://[::1]:1');
  });

  test('the Host is checked on every request and upgrade', async () => {
    const viewer = await viewerForTest();
    const withHost = (host) => statuses(viewer, { host });
    for (const host of ['localhost:1', `127.0.0.1:${viewer.port}`, '[::1]', 'LOCALHOST'])
      expect(await withHost(host), host).toEqual(OPEN);
    for (const host of ['site.example', 'localhost.site.example', '127.0.0.1.site.example', 'a@localhost', '192.0.2.7'])
      expect(await withHost(host), host).toEqual(SHUT);
    // React Native in the Android emulator.
    expect(await statuses(viewer, { host: '10.0.2.2:7875', origin: 'http://10.0.2.2:7875' })).toEqual(APP_ONLY);
    expect((await ask(viewer, '/nothing', { host: 'site.example' })).body).toMatch(/"site.example".*--host/);
  });

  test('the Origin is checked on every request and upgrade, and others can be allowed', async () => {
    const viewer = await viewerForTest({ allowOrigin: ['https://App.example:443/', 'capacitor://localhost'] });
    const withOrigin = (origin) => statuses(viewer, { origin });
    for (const origin of [viewer.origin, 'https://app.example', 'capacitor://localhost'])
      expect(await withOrigin(origin), origin).toEqual(OPEN);
    for (const origin of ['http://localhost:3000', 'https://shop.localhost'])
      expect(await withOrigin(origin), origin).toEqual(APP_ONLY);
    for (const origin of ['null', '', 'http://app.example', 'https://app.example:1', 'http://localhost.site.example'])
      expect(await withOrigin(origin), origin).toEqual(SHUT);

    viewer.notices.length = 0;
    for (let tries = 0; tries < 2; tries++) await ask(viewer, '/app', { ...UPGRADE, origin: 'https://\x9b2J.example' });
    expect(viewer.notices).toEqual([
      expect.stringMatching(/^Refused one app\. [ -~]*\?2j\.example[ -~]*--allow-origin\.$/),
    ]);
    for (const origin of ['*', 'null', 'app.example', 'https://app.example/path', 'https://*.example'])
      await expect(viewerForTest({ allowOrigin: [origin] })).rejects.toThrow('--allow-origin takes one origin');
  });

  test('reading and commanding need the token of this start', async () => {
    const [viewer, earlier] = [await viewerForTest(), await viewerForTest()];
    for (const token of ['', earlier.token, viewer.token.slice(1), `${viewer.token}0`])
      expect(await statuses(viewer, {}, token)).toEqual([200, 401, 401, 401, 101]);
    await expect(fetchRecording(viewer.origin)).rejects.toThrow('has no token');
    await expect(fetchRecording(`${viewer.origin}/#token=${earlier.token}`)).rejects.toThrow('new at each start');
    const page = await ask(viewer, '/');
    expect(page.body).not.toContain(viewer.token);
    expect(page.headers['content-security-policy']).toMatch(/default-src 'self'.*frame-ancestors 'none'/);
    expect(page.headers).not.toHaveProperty('access-control-allow-origin');
    expect((await ask(viewer, '/', {}, 'POST')).status).toBe(405);
  });

  test('with a host, apps need a token too, with which they cannot read', async () => {
    const viewer = await viewerForTest({ host: '127.0.0.1' });
    expect(await statuses(viewer, {}, '')).toEqual([200, 401, 401, 401, 401]);
    expect(await statuses(viewer, {}, tokenIn(viewer.appUrl))).toEqual([200, 401, 401, 401, 101]);
    expect(await statuses(viewer, { host: '192.0.2.7:7875' })).toEqual(OPEN);
    expect(await statuses(viewer, { host: 'site.example' })).toEqual(SHUT);
    expect(viewer.instructions).toContain(`  connectViewer({ url: '${viewer.appUrl}' });`);

    const [refused, admitted] = [await appOf(viewer.origin), await appOf(viewer.appUrl)];
    await refused.said('refused');
    for (const app of [refused, admitted]) app.tell();
    expect((await refused.ended).output).toMatch(/^urql-lens: the viewer refused this app\. With --host[^\n]*$/);
    expect((await admitted.ended).output).toBe('');
    expect((await viewer.analysis()).runs).toHaveLength(1);
  });

  test('a port in use gets advice, and an address with no viewer an error', async () => {
    const taken = await portWithoutViewer();
    await expect(viewerForTest({ port: taken.port })).rejects.toThrow(/is in use.*--port \d+.*connectViewer\(\{ url/);
    await expect(fetchRecording(`${taken.url}/#token=1`)).rejects.toThrow('No viewer answers');
  });
});

test('one app can neither read nor command another, nor speak for it', async () => {
  const viewer = await viewerForTest();
  const page = await openPage(viewer);
  const other = await rawApp(viewer, 'other');
  other.say({ type: 'hello', log: 'its own' });
  await appOf(viewer.appUrl);
  const { client } = await until(() => page.session.operations[0]);
  const { log } = client.info;
  const input = { kind: 'query', document: 'query FromPage { n }', variables: {} };
  await page.reader.act(client.info, 'execute', input).answer;

  for (const message of [
    { type: 'act', action: 'execute', log, client: client.info.id, request: 'r', input },
    { type: 'read', log: 'viewer', after: 0, follows: 0 },
    { type: 'clear', log, through: 100 },
    { type: 'hello', log },
    { type: 'overrides', log, overrides: [] },
    batchOf(log),
  ]) {
    const intruder = await rawApp(viewer, 'intruder');
    intruder.say(message);
    expect(await intruder.closed).toMatch(/^4000 It (sent a message that the viewer cannot read|spoke for a log)/);
    expect(intruder.heard).toEqual([]);
  }

  // In its own log it may neither name the other's client, nor end the other's runs.
  const closed = { type: 'closed', log, seq: 2, tick: 0, at: Date.now() };
  const { clients, events } = batchOf(log);
  other.say(batchOf('its own', { clients, events: [...events, closed], last: 2 }));
  await until(() => page.session.lost.invalid === 2 && other.heard.length === 2);
  expect(other.heard.map(({ type, log }) => `${type} ${log}`)).toEqual(['read its own', 'read its own']);
  expect((await viewer.analysis()).runs.map(({ name }) => name)).toEqual(['Count', 'FromPage']);

  // Nor may it answer a question that went to someone else.
  const asked = await rawApp(viewer, 'asked');
  asked.say({ type: 'hello', log: 'asked' });
  await until(() => page.reader.connectedLogs.includes('asked'));
  const { request, answer } = page.reader.act({ log: 'asked', id: 1 }, 'introspect', input);
  await until(() => asked.heard.length === 2);
  other.say({ type: 'reply', log: 'asked', request, output: 'forged' });
  other.say({ type: 'hello', log: 'its own' });
  await until(() => other.heard.length === 3);
  asked.say({ type: 'reply', log: 'asked', request, output: 'true' });
  expect(await answer).toBe('true');
});

test('the viewer gives out no local file', async () => {
  const viewer = await viewerForTest();
  const secret = join(folderForTest(), 'secret.js');
  writeFileSync(secret, 'A secret');
  writeFileSync(join(viewer.pageDir, 'later.js'), 'A secret');
  const relative = `/../${secret.split(/[\\/]/).slice(-2).join('/')}`;
  for (const url of [relative, relative.replace('..', '%2e%2e'), `/${secret}`, '/later.js'])
    expect((await ask(viewer, url)).status).toBe(404);

  // A stack is an app's word, and the page asks for the sources that it names.
  const page = await openPage(viewer);
  await appOf(viewer.appUrl);
  const [log] = await until(() => page.reader.connectedLogs.length && page.reader.connectedLogs);
  for (const url of [secret, pathToFileURL(secret).href])
    expect(await page.reader.readSource(log, url).catch(String)).not.toContain('A secret');
  const app = await rawApp(viewer, 'names a file');
  app.say({ type: 'hello', log: 'raw' });
  await until(() => page.reader.connectedLogs.includes('raw'));
  const answer = page.reader.readSource('raw', secret);
  await until(() => app.heard.length === 2);
  expect(app.heard[1]).toEqual({ type: 'source', log: 'raw', url: secret, request: expect.any(String) });
  app.socket.close();
  await expect(answer).rejects.toThrow('lost before it answered');
});

test('a recording comes whole, for `report` to mask by its own options, and so does a file that the viewer was given', async () => {
  const viewer = await viewerForTest();
  const app = await appOf(
    viewer.appUrl,
    `await client.query('query ($password: String) { n }', { password: 'hunter22' })`,
  );
  app.tell();
  await app.ended;
  const bytes = await fetchRecording(viewer.address);
  expect(Buffer.from(bytes).toString()).toContain('hunter22');
  const file = join(folderForTest(), 'saved.json');
  writeFileSync(file, bytes);
  expect((await (await viewerForTest({ file })).analysis()).runs).toHaveLength(2);
  await expect(viewerForTest({ file: `${file}.absent` })).rejects.toThrow(/Could not open .*absent/);
});

describe('each limit has a clear refusal', () => {
  test('connections', async () => {
    const viewer = await viewerForTest({ limits: { apps: 1, pages: 1 } });
    const first = await rawApp(viewer, 'first');
    await openPage(viewer);
    expect(await ask(viewer, `/panel?token=${viewer.token}`, UPGRADE)).toMatchObject({
      status: 503,
      body: expect.stringContaining('at most 1 pages'),
    });
    const second = await appOf(viewer.appUrl);
    await second.said('at most 1 apps');
    first.socket.close();
    await until(async () => (await viewer.analysis()).runs.length === 1);
  });

  test('size', async () => {
    const viewer = await viewerForTest({ limits: { messageBytes: 50_000 } });
    const app = await appOf(viewer.appUrl, `await count(client, 'x'.repeat(60000))`);
    await app.said('over its size limit');
    expect(viewer.notices).toEqual(['Refused one app. It sent a message of over 50,000 bytes.']);
  });

  test('rate, logs, silence, bytes that are not text, and another protocol', async () => {
    const viewer = await viewerForTest({ limits: { messagesPerSecond: 20, logsPerApp: 2 } });
    const closeOf = async (secret, act, at = viewer) => {
      const app = await rawApp(at, secret);
      act(app);
      return app.closed;
    };
    const greet = (logs) => (app) => logs.map((log) => app.say({ type: 'hello', log }));
    expect(await closeOf('fast', greet(Array(60).fill('a')))).toBe('4000 It sent over 20 messages in a second.');
    expect(await closeOf('many', greet(['b', 'c', 'd']))).toBe('4000 It has over 2 copies of urql-lens.');
    expect(await closeOf('bytes', ({ socket }) => socket.send(Buffer.of(0)))).toMatch(/not text/);
    expect(await closeOf('', ({ socket }) => socket.send(greeting('newer', { protocol: 2 })))).toMatch(/protocol 2/);
    expect(viewer.notices).toHaveLength(4);
    expect(await closeOf('', () => {}, await viewerForTest({ limits: { greetingMs: 10 } }))).toMatch(/did not say/);
  });
});

test('no message of an app or a page breaks the viewer, and a sound app is still read after it', () => {
  const number = fc.oneof(fc.nat(2), fc.constantFrom(-1, 0.5, 1e300, 2 ** 53 - 1, 8.64e15));
  const value = fc.oneof(number, fc.jsonValue({ maxDepth: 1 }));
  const altered = (sound) =>
    fc
      .oneof(fc.constant({}), fc.dictionary(fc.constantFrom(...Object.keys(sound), '__proto__'), value, { maxKeys: 2 }))
      .map((changes) => ({ ...sound, ...changes }));
  const sound = batchOf('fuzz', { last: 0 });
  const batch = fc
    .record({
      clients: fc.array(altered(sound.clients[0]), { minLength: 1, maxLength: 2 }),
      events: fc.array(altered(sound.events[0]), { maxLength: 4 }),
    })
    .chain((tables) => altered({ ...sound, ...tables }));
  const appMessage = fc.oneof(
    batch,
    batch,
    altered({ type: 'overrides', log: 'fuzz', overrides: [{ client: 1, key: 1, override: 'hang' }] }),
    altered({ type: 'reply', log: 'fuzz', request: 'r', output: '' }),
  );
  const clock = fc.oneof(number, fc.constantFrom('NaN', 'Infinity', ''), {
    weight: 6,
    arbitrary: fc.constant(Date.now()),
  });
  const appText = fc.oneof(
    { weight: 1, arbitrary: fc.oneof(fc.string(), fc.json(), fc.constant('['.repeat(10_000))) },
    {
      weight: 6,
      arbitrary: fc
        .tuple(clock, clock, appMessage)
        .map(([least, now, message]) => `${least} ${now} ${now}\n${JSON.stringify({ protocol: 1, ...message })}\n`),
    },
  );
  const act = { type: 'act', log: 'fuzz', client: 1, request: 'r' };
  const command = fc.oneof(
    altered({ type: 'read', after: 0, follows: 0 }),
    altered({ type: 'clear', through: 1 }),
    altered({ type: 'source', log: 'fuzz', url: '', request: 'r' }),
    altered({ ...act, action: 'override', input: { key: 1, override: 'hang' } }),
    altered({ ...act, action: 'cancel', input: { execution: 'r' } }),
    fc.jsonValue(),
  );
  const hello = altered(JSON.parse(greeting('fuzz', { url: 'http://localhost/', loadedAt: 1 })));
  const step = fc.oneof(fc.record({ appText }), fc.record({ command }));

  const seen = { events: 0 };
  const holds = (first, steps) => {
    const store = new EventStore(LIMITS);
    const apps = new Apps(store, LIMITS);
    const peer = () => ({ send() {}, refuse: (reason) => expect(reason).toMatch(/^It [ -~]{1,120}$/) });
    const page = servePages(store, apps)(peer());
    const app = apps.serve(peer());
    for (const text of [JSON.stringify(first), framed({ type: 'hello', log: 'fuzz' })]) app.onText(text);
    for (const { appText, command } of steps) {
      if (appText === undefined) page.onText(JSON.stringify(command));
      else app.onText(appText);
    }
    page.onClose(true);
    app.onClose(true);

    const honest = apps.serve(peer());
    for (const text of [greeting('honest'), framed({ type: 'hello', log: 'real' }), framed(batchOf('real'), '\n')])
      honest.onText(text);
    const events = store.all();
    expect(events.filter(({ client }) => client?.log === 'real')).toHaveLength(1);
    expect(readRecording(writeRecording({ savedAt: Date.now(), events })).events).toHaveLength(events.length);
    const session = new Session();
    for (const event of events) session.add(event);
    seen.events += events.filter(({ client }) => client?.log === 'fuzz').length;
  };
  fc.assert(fc.property(hello, fc.array(step, { maxLength: 8 }), holds), { seed: 20_261_220, numRuns: 150 });
  // The inputs must reach past the first check.
  expect(seen.events).toBeGreaterThan(20);
});

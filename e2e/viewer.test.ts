import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { byId } from '../demo/tour.ts';
import { CONSOLE_STATUS, DOCUMENT, pickOverride } from '../harness/actions-parts.ts';
import { artifactPath, distPath, ROOT } from '../harness/paths.ts';
import { DETAILS, EMPTY, FILE_BANNER, labelled, openTab, ROW, STATUS, selectRow } from '../harness/timeline-parts.ts';
import { openViewerPage, runViewer } from '../harness/viewer.ts';
import { readRecording } from '../src/recording/read-file.ts';
import { fetchRecording } from '../src/viewer-server/fetch-recording.ts';
import { startServer } from '../test/support/server.ts';
import { describeInBrowsers, SIZES, until } from './suite.ts';

const BANNER = byId('override-banner');

async function viewerForTest(options?) {
  const viewer = await runViewer(options);
  onTestFinished(viewer.kill);
  return viewer;
}

/** An app as a user writes it, on the built package. It runs in Node, in a page and in a worker alike. */
const appSource = (api, viewer, body) => `
  import { Client, cacheExchange, fetchExchange } from '@urql/core';
  import { createDevtoolsExchange } from ${JSON.stringify(distPath('package', 'index.js'))};
  import { connectViewer } from ${JSON.stringify(distPath('package', 'viewer.js'))};
  const devtools = createDevtoolsExchange({ limits: { maxEvents: 1e6 } });
  const createClient = () => new Client({ url: '${api.url}', exchanges: [devtools, cacheExchange, fetchExchange] });
  const client = createClient();
  connectViewer({ url: '${viewer.appUrl}' });
  ${body}`;

async function apiForTest() {
  const api = await startServer();
  onTestFinished(api.close);
  return api;
}

/** Inside the checkout, so that the app finds urql. */
async function writeApp(name, source) {
  await mkdir(join(ROOT, 'node_modules/.cache'), { recursive: true });
  const folder = await mkdtemp(join(ROOT, 'node_modules/.cache/viewer-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, name), source);
  return join(folder, name);
}

async function startScript(source) {
  const env = { ...process.env, NODE_ENV: 'development' };
  const child = spawn(process.execPath, [await writeApp('server.mjs', source)], { env });
  onTestFinished(() => child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  return { child, ended: once(child, 'close').then(([code]) => ({ code, output: output.trim() })) };
}

/** Bundles the scripts, and serves them with a page that loads `main.js`. */
async function servePage(scripts) {
  const files = {
    '/': '<!doctype html><title>App</title><link rel="icon" href="data:,"><script type="module" src="/main.js"></script>',
  };
  for (const [name, source] of Object.entries(scripts)) {
    const [{ output }] = await build({
      configFile: false,
      logLevel: 'silent',
      define: { 'process.env.NODE_ENV': '"development"' },
      build: { write: false, minify: false, lib: { entry: await writeApp(name, source), formats: ['es'] } },
    });
    files[`/${name}`] = output[0].code;
  }
  const server = createServer(({ url }, response) =>
    response
      .writeHead(files[url] ? 200 : 404, { 'content-type': url === '/' ? 'text/html' : 'text/javascript' })
      .end(files[url]),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

const eventsOf = async (viewer) => readRecording(await fetchRecording(viewer.address)).events;
const eventCount = (panel) => panel.evaluate((status) => Number(document.querySelector(status).dataset.events), STATUS);

describeInBrowsers('the viewer', (suite) => {
  const photograph = (panel, name) => panel.screenshot(artifactPath(`viewer-${name}-${suite.name}.png`));

  test('shows a server, a page and a worker on one timeline, in all four tabs, beside the extension', async () => {
    const [api, viewer] = [await apiForTest(), await viewerForTest()];
    const { panel, page: viewerPage, errors, logs } = await openViewerPage(suite.browser, viewer.address);
    await panel.waitForText(`connectViewer({ url: '${viewer.appUrl}' });`, EMPTY);
    expect(await panel.text()).not.toContain('Preserve log');
    expect(await panel.axe()).toEqual([]);
    await photograph(panel, 'empty');

    const script = await startScript(
      appSource(
        api,
        viewer,
        `for (let request = 0; request < 30; request++) await createClient().query('query Rendered { me { id name } }', {});`,
      ),
    );
    expect(await script.ended).toEqual({ code: 0, output: '' });
    const app = await suite.browser.openTab(
      await servePage({
        'main.js': appSource(
          api,
          viewer,
          `client.query('query Todos { todos { id text } }', {}).subscribe(({ data, error }) => {
            document.body.textContent = error?.message ?? data.todos.map((todo) => todo.text).join();
          });
          new Worker('/sync.js', { type: 'module' });`,
        ),
        'sync.js': appSource(api, viewer, `client.query('query Synced { todo(id: 1) { id } }', {}).toPromise();`),
      }),
    );
    const shows = (text) => expect.poll(() => app.page.evaluate(() => document.body.textContent)).toBe(text);
    await shows('Write,Read');
    await panel.waitForText('32 runs · 32 requests', STATUS);
    const operations = (await eventsOf(viewer)).filter(({ type }) => type === 'operation');
    expect([...new Set(operations.toSorted((a, b) => a.at - b.at).map(({ run }) => run.client.source.kind))]).toEqual([
      'server',
      'browser',
      'worker',
    ]);
    const { host } = new URL(app.page.url());
    expect(await panel.texts(`${ROW} .client-badge`)).toEqual(['server.mjs', host, 'sync.js']);
    expect(await panel.count(`select${labelled('Client')} option`)).toBe(4);
    expect(await panel.count(byId('findings-count'))).toBe(0);

    // The extension reads the same page. Its Clear and its leaving change nothing in the viewer.
    await viewerPage.bringToFront();
    await selectRow(panel, 'Todos');
    await panel.waitForText('main.js', `${DETAILS} ${byId('call-site')}`);
    await photograph(panel, 'timeline');
    await pickOverride(panel, 'Fail with a network error');
    await shows('[Network] Simulated by urql Lens');
    const extension = await app.openPanel();
    await extension.waitFor(BANNER);
    await extension.click(labelled('Clear'));
    await extension.waitFor(`${EMPTY} ${byId('viewer-hint')}`);
    await extension.close();
    await openTab(panel, 'Cache');
    await panel.waitForText(/Todo|User/, '#main-panel');
    await openTab(panel, 'Findings');
    await panel.waitFor(EMPTY);
    await shows('[Network] Simulated by urql Lens');
    await panel.click(`${BANNER} button`);
    await shows('Write,Read');

    await openTab(panel, 'Run');
    await panel.fill(DOCUMENT, 'mutation{addTodo(text:"Run"){id}}');
    await panel.press('Mod+Enter');
    await shows('Write,Read,Run');
    await panel.waitFor(CONSOLE_STATUS);
    await photograph(panel, 'run');

    // Settings and the events outlast a reload of the viewer's page.
    await panel.click(labelled('Settings'));
    await panel.fill('.settings input', 'ssn');
    await viewerPage.reload();
    await panel.waitForText('Rendered', ROW);
    await panel.click(labelled('Settings'));
    expect(await panel.evaluate(() => document.querySelector('.settings input').value)).toBe('ssn');
    await panel.press('Escape');
    if (suite.name === 'chrome') {
      await panel.setTheme('dark');
      await panel.waitFor('html[data-theme="dark"]');
      await panel.setSize(SIZES.side);
      await photograph(panel, 'dark');
    }
    const complaints = [...logs, ...app.logs].filter(({ type }) => /error|warn/.test(type));
    expect([errors, app.errors, complaints]).toEqual([[], [], []]);
  });

  test('is killed and restarted under load from Node and a page, and has every event once', async () => {
    const api = await apiForTest();
    let viewer = await viewerForTest();
    const load = `
      let sent = 0;
      const timer = setInterval(() => client.readQuery('query Read($n: Int) { todos(page: $n) { id } }', { n: sent++ }, { requestPolicy: 'cache-only' }), 10);
      globalThis.finish = () => (clearInterval(timer), sent);`;
    const script = await startScript(
      appSource(api, viewer, `${load} process.stdin.on('end', () => console.log(String(finish()))).resume();`),
    );
    const app = await suite.browser.openTab(await servePage({ 'main.js': appSource(api, viewer, load) }));
    const { page, panel } = await openViewerPage(suite.browser, viewer.address);
    const bothReport = () => until(async () => (await panel.count(ROW)) === 2, 'both apps');
    await bothReport();

    await viewer.kill();
    await panel.waitForText('The viewer is not answering');
    viewer = await viewerForTest({ port: viewer.port });
    await panel.waitForText('The viewer was restarted');
    await photograph(panel, 'restarted');
    expect(await panel.count(byId('findings-count'))).toBe(0);
    // The new address differs only in its fragment.
    await page.evaluate((address) => {
      window.isOld = true;
      setTimeout(() => location.assign(address));
    }, viewer.address);
    await until(() => page.evaluate(() => !window.isOld).catch(() => false), 'the page to load again');
    await bothReport();

    script.child.stdin.end();
    const sent = { server: Number((await script.ended).output), browser: await app.page.evaluate('finish()') };
    await panel.waitForText(`${(sent.server + sent.browser).toLocaleString('en')} runs`, STATUS);
    const events = await eventsOf(viewer);
    for (const [kind, count] of Object.entries(sent)) {
      const own = events.filter(({ type, run }) => type === 'operation' && run.client.source.kind === kind);
      expect(own.map(({ run }) => JSON.parse(run.variables).n)).toEqual([...Array(count).keys()]);
    }
    await expect.poll(async () => (await eventCount(panel)) - (await eventsOf(viewer)).length).toBe(0);
    // Firefox reports its own lines about a failed connection as the page's errors.
    const errors = app.errors.filter((error) => !error.includes(`ws://127.0.0.1:${viewer.port}/app`));
    expect([events.filter(({ type }) => type === 'gap'), errors]).toEqual([[], []]);
  });

  test('opens a recording with no app, and shows nothing without the token', async () => {
    const path = join(ROOT, 'test/recordings/version-1.json');
    const viewer = await viewerForTest({ args: [path] });
    const stranger = await openViewerPage(suite.browser, viewer.appUrl);
    await stranger.panel.waitForText('This address has no valid token', EMPTY);
    const { panel } = await openViewerPage(suite.browser, viewer.address);
    await panel.waitForText('version-1.json', FILE_BANNER);
    await panel.waitFor(ROW);
    expect(await eventCount(panel)).toBe(readRecording(await readFile(path)).events.length);
    await panel.clickText('Show live apps');
    await panel.waitForText('Waiting for an urql client', EMPTY);
  });
});

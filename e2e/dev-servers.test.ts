import { basename } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { startDemo } from '../demo/server/start.ts';
import { chosenBrowsers } from '../harness/browser.ts';
import { distPath } from '../harness/paths.ts';
import { labelled, STATUS } from '../harness/timeline-parts.ts';
import { openViewerPage, runViewer } from '../harness/viewer.ts';
import { analyze } from '../src/recording/index.ts';
import { fetchRecording } from '../src/viewer-server/fetch-recording.ts';
import { callSiteOf, lineOf, press, shownSite, shows } from './call-site-parts.ts';
import { COMPILE_MS, installApps, startDevServer } from './dev-servers.ts';
import { recordedIn } from './fixture-parts.ts';
import { withBrowsers } from './shared-browsers.ts';
import { until } from './suite.ts';

const vite = (extension) => ({ path: '/', list: `src/TodoList.${extension}`, picker: `src/LabelPicker.${extension}` });
const NEXT = {
  client: { path: '/client', list: 'app/client/TodoList.jsx', picker: 'app/client/LabelPicker.jsx' },
  rendered: { todos: 'app/(rendered)/page.jsx', label: 'app/(rendered)/LabelBadge.jsx' },
};

// A `client` app has a list that is never edited, and a picker whose button changes a variable. A `rendered` app fetches
// the todos on the server alone, and a label that it hydrates. Its next page asks for another label on both sides.
const APPS = {
  'Vite with React': { client: vite('jsx') },
  'Vite with Vue': { client: { ...vite('vue'), list: 'src/use-todos.js' } },
  'Vite with Svelte': { client: vite('svelte') },
  'Vite with Solid': { client: vite('jsx') },
  'Next with Turbopack': NEXT,
  'Next with webpack': NEXT,
  SvelteKit: { rendered: { todos: 'src/routes/+page.server.js', label: 'src/routes/+page.js' } },
};

const browsers = {};
let demo;
let viewer;

withBrowsers.beforeAll(async ({ browsers: shared }) => {
  await installApps();
  demo = await startDemo({ appDir: distPath('demo') });
  viewer = await runViewer();
  for (const name of chosenBrowsers()) browsers[name] = await shared.take(name);
}, 900_000);

afterAll(async () => {
  await viewer?.kill();
  await demo?.close();
});

/** Clicks the app's first frame, and gives the line that the Sources panel then marks for a moment. */
async function openInSources(page, panel) {
  const devtools = await page.openDevTools();
  const [line] = await Promise.all([
    devtools.waitForSelector('pierce/.cm-highlightedLine'),
    panel.click('[data-testid="call-site"] > ul .link'),
  ]);
  return line.evaluate((element) => element.textContent);
}

async function checkHotReloads(serverName, server, browserName) {
  const app = APPS[serverName].client;
  demo.reset();
  const { page, errors, openPanel } = await browsers[browserName].openTab(new URL(app.path, server.url).href);
  await shows(page, ': Label 1');
  await page.evaluate('window.isSameDocument = true');

  let edition = Number(/Edition (\d+)/.exec(await server.read(app.picker))[1]);
  const pickerNow = () => lineOf(server, app.picker, 'query: LabelQuery');
  /** Moves the query down by code and blank lines, and then asks for a label that no earlier run had. */
  const editAndPick = async (id) => {
    edition++;
    const added = `console.debug(${edition});\n\n`;
    const edited = (await server.read(app.picker))
      .replace('const LabelQuery', `${added}$&`)
      .replace(/Edition \d+/, `Edition ${edition}`);
    await server.write(app.picker, edited);
    await shows(page, `Edition ${edition},`);
    // Only React keeps a component's state through the edit.
    const shown = Number(/number (\d+)/.exec(await page.evaluate('document.body.innerText'))[1]);
    for (let step = shown + 1; step <= id; step++) {
      await press(page, 'next');
      await shows(page, `number ${step}`);
    }
    await shows(page, `Label ${id}`);
    return { component: '<LabelPicker>', ...(await pickerNow()) };
  };
  const list = { component: '<TodoList>', ...(await lineOf(server, app.list, 'query: TodosQuery')) };
  const first = { component: '<LabelPicker>', ...(await pickerNow()) };

  let panel = await openPanel();
  expect(await callSiteOf(panel, 'Todos')).toMatchObject(list);
  await press(page, 'next');
  await shows(page, 'Label 2');
  const changed = await callSiteOf(panel, 'Label', { id: 2 });
  expect(changed).toMatchObject(first);
  expect(changed.text.includes('The query was set up at')).toBe(/Vue|Solid/.test(serverName));
  expect(changed.text).not.toMatch(/refresh|No line/);

  const second = await editAndPick(3);
  expect(second.place).not.toBe(first.place);
  expect(await callSiteOf(panel, 'Label', { id: 3 })).toMatchObject(second);
  // Nobody looked at this run before the edit.
  expect(await callSiteOf(panel, 'Label', { id: 1 })).toMatchObject(first);

  // With the panel closed, nothing keeps the versions that the server replaces.
  await panel.close();
  const third = await editAndPick(4);
  panel = await openPanel();
  for (const [name, variables, truth] of [
    ['Label', { id: 1 }, first],
    ['Label', { id: 3 }, second],
    ['Todos', undefined, list],
  ]) {
    const site = await callSiteOf(panel, name, variables);
    if (site.source) expect(site).toMatchObject(truth);
    else
      expect([site.place, site.text]).toEqual([
        expect.not.stringMatching(/:\d/),
        expect.stringMatching(/has changed since/),
      ]);
  }
  expect(await callSiteOf(panel, 'Label', { id: 4 })).toMatchObject(third);

  const requests = demo.requestCount();
  await press(page, 'refresh');
  await until(() => demo.requestCount() > requests, 'the refresh');
  const { runs, findings } = await recordedIn(panel, { demo });
  expect(runs.reduce((sum, run) => sum + run.requests, 0)).toBe(demo.requestCount());
  expect(findings).toEqual([]);
  expect(await page.evaluate('window.isSameDocument')).toBe(true);
  expect(errors).toEqual([]);

  if (browserName === 'chrome') expect(await openInSources(page, panel)).toMatch(/useQuery|createQuery|queryStore/);
}

async function checkServerRender(serverName, server, browserName) {
  const files = APPS[serverName].rendered;
  const { panel } = await openViewerPage(browsers[browserName], viewer.address);
  await panel.click(labelled('Clear'));
  await until(async () => !analyze(await fetchRecording(viewer.address)).runs.length, 'the viewer to be empty');
  demo.reset();
  const { page, errors } = await browsers[browserName].openTab(server.url);
  await shows(page, 'Label 1 is live');
  await page.evaluate('window.isSameDocument = true');
  await press(page, 'next');
  await shows(page, 'Label 2 is live');
  expect(await page.evaluate('window.isSameDocument')).toBe(true);

  expect(demo.operationNames().sort()).toEqual(['Label', 'Label', 'Label', 'Todos']);
  await panel.waitForText(` ${demo.requestCount()} requests`, STATUS);
  const { runs, findings } = analyze(await fetchRecording(viewer.address));
  const sideOf = ({ client }) => (/server/.test(client) ? 'server' : 'browser');
  const lineFor = (run) => `${sideOf(run)} ${run.name} ${JSON.stringify(run.variables)}`;
  expect(
    runs
      .filter((run) => run.requests)
      .map(lineFor)
      .sort(),
  ).toEqual(['browser Label {"id":2}', 'server Label {"id":"2"}', 'server Label {"id":1}', 'server Todos {}']);
  expect(findings).toEqual([]);

  const notes = (type) =>
    runs.flatMap((run) => run.notes.filter((note) => note.type === type).map((note) => ({ run, note })));
  const linksOf = ({ run, note }) =>
    [run, ...note.runs.map((id) => runs.find((one) => one.id === id && one.requests))].map(lineFor);
  expect(notes('hydrated').map(linksOf)).toEqual([['browser Label {"id":1}', 'server Label {"id":1}']]);
  expect(notes('fetched-again').map(linksOf)).toEqual([['browser Label {"id":2}', 'server Label {"id":"2"}']]);
  expect(notes('fetched-again')[0].note.message).toContain('$id was "2", not 2');

  const label = await lineOf(server, files.label, /[qQ]uery\(.*LabelQuery/);
  expect(await callSiteOf(panel, 'Label', { id: 1 }, -1)).toMatchObject(label);
  await panel.click('[data-testid="hydrated"] .link');
  await panel.waitForGone('[data-testid="hydrated"]');
  const onServer = [await shownSite(panel), await callSiteOf(panel, 'Todos')];
  // Vite leaves Node no source map for what it runs on the server.
  const unmapped = (path) => ({ place: basename(path), text: expect.stringContaining('cannot be mapped') });
  expect(onServer).toMatchObject(
    serverName === 'SvelteKit'
      ? [unmapped(files.label), unmapped(files.todos)]
      : [label, await lineOf(server, files.todos, 'query(TodosQuery')],
  );
  expect(errors).toEqual([]);
}

describe.each(Object.keys(APPS))('%s', (serverName) => {
  const { client, rendered } = APPS[serverName];
  let server;

  beforeAll(async () => {
    const env = { NEXT_PUBLIC_VIEWER_URL: viewer.appUrl, VITE_VIEWER_URL: viewer.appUrl };
    server = await startDevServer(serverName, demo.url, env);
    // A page that is compiled during a test would make Next update the one that is open.
    for (const path of [client?.path, ...(rendered ? ['/', '/label?id=2'] : [])]) if (path) await server.compile(path);
  }, COMPILE_MS);
  afterEach(() => Promise.all(Object.values(browsers).map((browser) => browser.closeTabs())));
  afterAll(() => server?.close());

  if (rendered)
    test.each(chosenBrowsers())(
      'the viewer follows a server render, hydration and a navigation, in %s',
      (browserName) => checkServerRender(serverName, server, browserName),
    );
  if (client)
    test.each(chosenBrowsers())('requests and call sites are true, across hot reloads, in %s', (browserName) =>
      checkHotReloads(serverName, server, browserName),
    );
});

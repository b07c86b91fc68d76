import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startDemo } from '../demo/server/start.ts';
import { chosenBrowsers, LensBrowser } from '../harness/browser.ts';
import { distPath } from '../harness/paths.ts';
import { callSiteOf, lineOf, press, shows } from './call-site-parts.ts';
import { COMPILE_MS, installApps, startDevServer } from './dev-servers.ts';
import { recordedIn } from './fixture-parts.ts';
import { until } from './suite.ts';

const vite = (extension) => ({ path: '/', list: `src/TodoList.${extension}`, picker: `src/LabelPicker.${extension}` });
const next = { path: '/client', list: 'app/client/TodoList.jsx', picker: 'app/client/LabelPicker.jsx' };

// Each app has a list that is never edited, and a picker whose button changes a variable.
const APPS = {
  'Vite with React': vite('jsx'),
  'Vite with Vue': { ...vite('vue'), list: 'src/use-todos.js' },
  'Vite with Svelte': vite('svelte'),
  'Vite with Solid': vite('jsx'),
  'Next with Turbopack': next,
  'Next with webpack': next,
};

const browsers = {};
let demo;

beforeAll(async () => {
  await installApps();
  demo = await startDemo({ appDir: distPath('demo') });
  for (const name of chosenBrowsers()) browsers[name] = await LensBrowser.launch(name);
}, 900_000);

afterAll(async () => {
  for (const browser of Object.values(browsers)) await browser.close();
  await demo?.close();
});

/** The place that the Sources panel shows. */
async function openedIn(page) {
  const devtools = await page.openDevTools();
  const line = () => devtools.$$eval('pierce/.cm-highlightedLine', (lines) => lines[0]?.textContent);
  return until(line, 'Sources to show a line');
}

describe.each(Object.keys(APPS))('%s', (serverName) => {
  const app = APPS[serverName];
  let server;
  let original;

  beforeAll(async () => {
    server = await startDevServer(serverName, demo.url);
    original = await server.read(app.picker);
    await server.compile(app.path);
  }, COMPILE_MS);
  afterAll(() => server?.close());

  test.each(chosenBrowsers())('requests and call sites are true, across hot reloads, in %s', async (browserName) => {
    onTestFinished(() => browsers[browserName].closeTabs());
    demo.reset();
    const { page, errors, openPanel } = await browsers[browserName].openTab(new URL(app.path, server.url).href);
    await shows(page, ': Label 1');
    await page.evaluate('window.isSameDocument = true');

    let edition = Number(/Edition (\d+)/.exec(await server.read(app.picker))[1]);
    const pickerNow = () => lineOf(server, app.picker, 'query: LabelQuery');
    /** Moves the query down by code and blank lines, and then asks for a label that no earlier run had. */
    const editAndPick = async (id) => {
      edition++;
      const added = `console.debug(${edition});\n\n`.repeat(edition);
      const edited = original.replace('const LabelQuery', `${added}$&`).replace('Edition 0', `Edition ${edition}`);
      await server.write(app.picker, edited);
      await shows(page, `Edition ${edition}: Label`);
      // Only React keeps a component's state through the edit.
      const shown = Number(/Label (\d+)/.exec(await page.evaluate('document.body.innerText'))[1]);
      for (let step = shown + 1; step <= id; step++) {
        await press(page, 'next');
        await shows(page, `Label ${step}`);
      }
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
      if (process.env.SHOW)
        console.log(serverName, browserName, name, variables, site.place, site.text.includes('No line'));
      if (site.source) expect(site).toMatchObject(truth);
      else
        expect([site.place, site.text]).toEqual([
          expect.not.stringMatching(/:\d/),
          expect.stringMatching(/has changed since/),
        ]);
    }
    expect(await callSiteOf(panel, 'Label', { id: 4 })).toMatchObject(third);
    if (process.env.SHOW) await panel.screenshot(`artifacts/${serverName}-${browserName}.png`);

    const requests = demo.requestCount();
    await press(page, 'refresh');
    await until(() => demo.requestCount() > requests, 'the refresh');
    const { runs, findings } = await recordedIn(panel, { demo });
    expect(runs.reduce((sum, run) => sum + run.requests, 0)).toBe(demo.requestCount());
    expect(findings).toEqual([]);
    expect(await page.evaluate('window.isSameDocument')).toBe(true);
    expect(errors).toEqual([]);

    if (browserName === 'chrome') {
      await panel.click('[data-testid="call-site"] > ul .link');
      const line = await openedIn(page);
      if (process.env.SHOW) console.log(line);
      expect(line).toMatch(/useQuery|createQuery|queryStore/);
    }
  });
});

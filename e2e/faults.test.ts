import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { press, settled } from '../demo/tour.ts';
import { distPath } from '../harness/paths.ts';
import { EMPTY, exportRecording, openGroup, ROW, readLabels, rowNames, STATUS } from '../harness/timeline-parts.ts';
import { analyze } from '../src/recording/index.ts';
import { describeInBrowsers, launchAltered, until } from './suite.ts';

const exported = async (panel) => analyze((await exportRecording(panel)).text);

async function expectEachOnce(panel, total) {
  const numbers = async () =>
    (await exported(panel)).runs.filter((run) => run.name === 'Label').map((run) => run.variables.id);
  await expect.poll(numbers).toEqual(Array.from({ length: total }, (_, id) => id));
  expect(await panel.text(STATUS)).not.toMatch(/dropped|unreadable|skipped/);
}

describeInBrowsers('the connection', (suite) => {
  test('survives the background being stopped mid-stream, and DevTools being closed', async () => {
    const { page, panel, errors, openPanel } = await suite.openAnew();
    await settled(page);
    await page.evaluate(() => {
      const { clients, documents } = window.demo;
      window.sent = 0;
      window.stream = setInterval(
        () => clients.document().readQuery(documents.Label, { id: window.sent++ }, { requestPolicy: 'cache-only' }),
        20,
      );
    });
    for (let stops = 0; stops < 3; stops++) {
      const sent = await page.evaluate(() => window.sent);
      await panel.until(
        async () => Number.parseInt((await panel.text(STATUS)).replace(',', ''), 10) > sent + 10,
        'the stream',
      );
      await suite.browser.stopBackground();
    }
    const total = await page.evaluate(() => clearInterval(window.stream) ?? window.sent);
    await expectEachOnce(panel, total);

    await panel.close();
    await readLabels(page, total, total + 10);
    await expectEachOnce(await openPanel(), total + 10);
    expect(errors).toEqual([]);
  });

  test('survives ten reloads, and the back/forward cache', async () => {
    const { page, panel } = await suite.openAnew();
    await panel.clickText('Preserve log');
    for (let load = 0; load < 10; load++) {
      await settled(page);
      await readLabels(page, load, load + 1);
      await panel.waitForText(`{id: ${load}}`, ROW);
      await page.reload();
    }
    await settled(page);
    await readLabels(page, 10, 11);
    await panel.waitForText('{id: 10}', ROW);
    await page.evaluate(() => {
      addEventListener('pageshow', (event) => Object.assign(window, { wasRestored: event.persisted }));
      const { clients, documents } = window.demo;
      // The last thing a page does must not be lost with it.
      clients.document().readQuery(documents.Label, { id: 11 }, { requestPolicy: 'cache-only' });
      location.href = '/blank';
    });
    await panel.waitForText('{id: 11}', ROW);
    await until(() => page.evaluate(() => location.pathname === '/blank').catch(() => false), 'the next page');
    await page.evaluate(() => void setTimeout(() => history.back()));
    await until(() => page.evaluate(() => window.wasRestored).catch(() => false), 'the restored page');
    await readLabels(page, 12, 15);
    await expectEachOnce(panel, 15);
    await panel.clickText('Preserve log');
  });

  test.runIf(suite.name === 'chrome')('shows a prerendered page only once it is activated, as a new page', async () => {
    const { page, panel } = await suite.openAnew();
    await settled(page);
    await panel.waitForText(/Todos\s+data/, ROW);
    await page.evaluate(() => {
      const textContent = JSON.stringify({ prerender: [{ urls: ['/?next'] }] });
      document.head.append(Object.assign(document.createElement('script'), { type: 'speculationrules', textContent }));
    });
    await until(() => suite.demo.requestCount() === 2, 'the prerendered page’s query');
    // A stopped background has the panel wake every frame of the tab.
    await suite.browser.stopBackground();
    await readLabels(page, 1, 2);
    await panel.waitForText('{id: 1}', ROW);
    expect(await rowNames(panel)).toEqual(['Todos', 'Label']);
    expect(await panel.text(STATUS)).toMatch(/^2 runs/);

    await page.evaluate(() => void setTimeout(() => location.assign('/?next')));
    await expect.poll(() => rowNames(panel)).toEqual(['Todos']);
    await panel.waitForText(/Todos\s+data/, ROW);
    // Puppeteer loses the page at an activation, and DevTools does not.
    const inPage = (code) =>
      panel.evaluate((code) => new Promise((resolve) => chrome.devtools.inspectedWindow.eval(code, resolve)), code);
    expect(await inPage('performance.getEntriesByType("navigation")[0].activationStart')).toBeGreaterThan(0);
    await readLabels({ evaluate: inPage }, 2, 3);
    await panel.waitForText('{id: 2}', ROW);
    expect([await rowNames(panel), suite.demo.requestCount()]).toEqual([['Todos', 'Label'], 2]);
    await inPage('location.reload()');
    await expect.poll(() => rowNames(panel)).toEqual(['Todos']);
  });

  test.runIf(suite.name === 'chrome')('adds its panel after all when the devtools page gets no answer', async () => {
    // The first load's call goes nowhere, as it does when Chromium has lost the page's channel.
    const loseChannel = 'if (!location.search) chrome.devtools.panels.create = () => {};';
    const html = await readFile(join(distPath('chrome'), 'src/devtools/index.html'), 'utf8');
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(html);
    const browser = await launchAltered('chrome', script, (text) => `${loseChannel}\n${text}`);
    const { openPanel } = await browser.openTab(suite.demo.url);
    await (await openPanel()).waitForText('Todos', ROW);
    const frames = await Promise.all((await browser.puppeteer.pages(true)).map((page) => page.frames()));
    const urls = [...frames.flat(), ...browser.puppeteer.targets()].map((one) => one.url());
    expect(urls).toContainEqual(expect.stringMatching(/devtools\/index\.html\?again$/));
  });

  test('keeps clients and frames apart, however late they come and go', async () => {
    const { page, panel, errors } = await suite.openAnew();
    await settled(page);
    const html = await (await fetch(suite.demo.url)).text();
    const otherOrigin = suite.demo.url.replace('127.0.0.1', 'localhost');
    await page.evaluate(
      (frames) => {
        for (const attributes of frames)
          document.body.append(Object.assign(document.createElement('iframe'), attributes));
      },
      [{ src: suite.demo.url }, { src: otherOrigin }, { srcdoc: html }],
    );
    await expect.poll(() => rowNames(panel)).toEqual(['Todos', 'Todos', 'Todos', 'Todos']);
    await openGroup(panel, 'Todos');
    await expect.poll(() => panel.texts(`${ROW}[aria-level="2"] .state`)).toEqual(['data', 'data', 'data', 'data']);

    await page.evaluate(async () => {
      for (const frame of document.querySelectorAll('iframe')) frame.remove();
      const { urql, lens, documents } = window.demo;
      const late = new urql.Client({ url: '/graphql', exchanges: [urql.fetchExchange] });
      lens.attachDevtools(late, { name: 'late' });
      await late.query(documents.Todos, {});
    });
    await panel.waitForText(/late\s+data/, ROW);
    const { runs } = await exported(panel);
    expect(new Set(runs.map((run) => run.client)).size).toBe(5);
    expect(runs.filter((run) => run.requests)).toHaveLength(5);
    expect(suite.demo.requestCount()).toBe(5);
    expect(errors).toEqual([]);
  });

  test('works under a strict CSP with Trusted Types', async () => {
    const html = await (await fetch(suite.demo.url)).text();
    const policy = "default-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'";
    const { panel, errors, logs } = await suite.openAnew(
      suite.demo.serve('/strict', html, { 'content-security-policy': policy }),
    );
    await panel.waitForText(/Todos\s+data/, ROW);
    expect([...errors, ...logs.filter(({ type }) => type === 'error')]).toEqual([]);
  });

  test('a frame of another origin can neither command the hook nor read its log', async () => {
    const { page, panel } = await suite.openAnew();
    await panel.waitForText('Todos', ROW);
    const probe = `<script>
      const heard = [];
      addEventListener('message', ({ data }) => heard.push(data));
      addEventListener('urql-lens:page', ({ detail }) => heard.push(detail));
      const input = { kind: 'query', document: 'query FromFrame { serverTime }', variables: {} };
      for (const command of [{ type: 'read', after: 0, follows: 0 }, { type: 'act', action: 'execute', client: 1, request: 'r', input }]) {
        const detail = JSON.stringify(command);
        for (const message of [command, detail]) parent.postMessage(message, '*');
        dispatchEvent(new CustomEvent('urql-lens:panel', { detail }));
        try { parent.dispatchEvent(new CustomEvent('urql-lens:panel', { detail })); } catch {}
      }
      addEventListener('message', () => parent.postMessage({ heard }, '*'));
    </script>`;
    const src = suite.demo.serve('/probe', probe).replace('127.0.0.1', 'localhost');
    await page.evaluate(
      (src) =>
        new Promise((onload) =>
          document.body.append(Object.assign(document.createElement('iframe'), { src, onload: () => onload(true) })),
        ),
      src,
    );
    await press(page, 'anonymous');
    await expect.poll(() => rowNames(panel)).toEqual(['Todos', '{ serverTime }']);
    const heard = await page.evaluate(
      () =>
        new Promise((resolve) => {
          addEventListener('message', ({ data }) => data.heard && resolve(data.heard));
          frames[0].postMessage('report', '*');
        }),
    );
    expect(heard).toEqual(['report']);
    expect(suite.demo.operationNames()).not.toContain('FromFrame');
  });

  test('with storage denied the defaults apply, and a change lasts as long as the panel', async () => {
    const browser = await launchAltered(suite.name, 'manifest.json', (text) => {
      const manifest = JSON.parse(text);
      return JSON.stringify({ ...manifest, permissions: manifest.permissions.filter((name) => name !== 'storage') });
    });

    const { page, openPanel } = await browser.openTab(suite.demo.url);
    const panel = await openPanel();
    expect(await panel.evaluate(() => typeof chrome.storage)).toBe('undefined');
    await panel.waitForText('Todos', ROW);
    await panel.clickText('Preserve log');
    await page.reload();
    await expect.poll(() => rowNames(panel)).toEqual(['Todos', 'Todos']);
    await panel.close();
    const reopened = await openPanel();
    await reopened.waitForText('Todos', ROW);
    expect(await reopened.count('input:checked')).toBe(0);
  });

  test('after the extension is reloaded the page has no errors, and the panel leads back to it', async () => {
    const { page, panel, errors, logs, openPanel } = await suite.openAnew();
    await panel.waitForText('Todos', ROW);
    await suite.browser.reloadExtension();
    await press(page, 'anonymous');
    const reopened = await openPanel();
    // Firefox gives open pages the new content script. Chromium does not.
    if (suite.name === 'chrome') {
      await reopened.waitForText('Reload the page to connect', EMPTY);
      await reopened.clickText('Reload page', 'button');
      await expect.poll(() => rowNames(reopened)).toEqual(['Todos']);
    } else await expect.poll(() => rowNames(reopened)).toEqual(['Todos', '{ serverTime }']);
    expect([...errors, ...logs.filter(({ type }) => type === 'error')]).toEqual([]);
  });
});

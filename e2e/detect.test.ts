import { expect, onTestFinished, test } from 'vitest';
import { startDemo } from '../demo/server/start.ts';
import { distPath } from '../harness/paths.ts';
import { EMPTY, labelled, ROW, rowNames } from '../harness/timeline-parts.ts';
import { BINDINGS, EXERCISED, exercise, recordedIn, requestLines, visit } from './fixture-parts.ts';
import { describeInBrowsers, launchAltered, until } from './suite.ts';

const OFFER = 'Detect urql on this site';
const DETECTING = '[data-testid="detection"]';

const isWatched = (page) => page.evaluate('wasWatchedFromTheStart');

describeInBrowsers(
  'detecting urql with no code change',
  (suite) => {
    test('is opt-in for one origin, catches every binding, is remembered and can be revoked', async () => {
      const { page, panel, errors, openPanel } = await suite.open('/?app=preact');
      await panel.waitForText(OFFER, EMPTY);
      expect(await isWatched(page)).toBe(false);
      expect(await panel.axe()).toEqual([]);
      await panel.clickText(OFFER);
      await panel.waitForText(`Detecting urql on ${new URL(suite.demo.url).host}`, DETECTING);
      await expect.poll(() => rowNames(panel)).toContain('Todos');

      // With one of the exchanges installed as well, nothing appears twice.
      for (const app of [...BINDINGS, 'vue&with=lens', 'vue&with=legacy']) {
        await visit(suite, page, `/?app=${app}`);
        await exercise(page);
        const recorded = await recordedIn(panel, suite);
        expect(requestLines(recorded), app).toEqual(EXERCISED);
        expect(recorded.findings, app).toEqual([]);
        expect(await isWatched(page), app).toBe(true);
      }
      await visit(suite, page, '/?app=old-core');
      await page.waitForFunction('window.result?.data');
      expect(await recordedIn(panel, suite)).toMatchObject({ runs: [{ name: 'Todos', requests: 1 }] });

      // A client that was detected, and is then given to `attachDevtools`, goes on under the options given there.
      await visit(suite, page, '/?app=attached-late');
      await page.waitForFunction('window.isDone');
      const { runs } = await recordedIn(panel, suite);
      expect(runs.map(({ client, name, results }) => [client, name, results[0].data.todo.text])).toEqual([
        ['Client 1', 'Before', 'Open the urql panel'],
        ['attached', 'After', '[masked]'],
      ]);

      const otherPort = await startDemo({ appDir: distPath('fixtures') });
      onTestFinished(otherPort.close);
      for (const origin of [otherPort.url, suite.demo.url.replace('127.0.0.1', 'localhost')]) {
        await page.goto(`${origin}?app=preact`);
        await panel.waitFor(`${EMPTY} [title*="${new URL(origin).origin}"]`);
        expect(await panel.text(EMPTY)).toContain(OFFER);
        expect(await isWatched(page), origin).toBe(false);
      }

      await panel.close();
      await suite.browser.reloadExtension();
      await until(() => visit(suite, page, '/?app=preact').then(() => isWatched(page)), 'detection to resume');
      const reopened = await openPanel();
      await expect.poll(() => rowNames(reopened)).toContain('Todos');

      await reopened.click(labelled('Settings'));
      await reopened.click(labelled(`Stop detecting on ${new URL(suite.demo.url).origin}`));
      await reopened.waitForGone(DETECTING);
      await page.reload();
      await reopened.waitForText(OFFER, EMPTY);
      expect(await isWatched(page)).toBe(false);
      expect(errors).toEqual([]);
    });

    test('a site with no client, and no panel, gets no port and no console output', async () => {
      // One more listener in the background notes every port from a page.
      const listener = `chrome.runtime.onConnect.addListener(({ sender: { url } }) => chrome.storage.local.set({ [url]: true }));`;
      const browser = await launchAltered(suite.name, 'service-worker-loader.js', (text) => text + listener);

      const other = await browser.openTab(`${suite.demo.url}?app=preact`);
      await exercise(other.page);
      const withHook = await browser.openTab(`${suite.demo.url}?app=preact&with=lens`);
      const panel = await withHook.openPanel();
      await panel.waitForText('Todos', ROW);
      const noted = await panel.evaluate(async () => Object.keys(await (window.browser ?? chrome).storage.local.get()));
      expect(noted.filter((url) => url.startsWith('http'))).toEqual([withHook.page.url()]);
      expect([other.logs, other.errors]).toEqual([[], []]);
    });
  },
  'fixtures',
);

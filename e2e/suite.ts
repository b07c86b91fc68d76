import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, afterEach, describe, onTestFinished } from 'vitest';
import { type Demo, startDemo } from '../demo/server/start.ts';
import { chosenBrowsers, LensBrowser, type TabWithPanel } from '../harness/browser.ts';
import { type BrowserName, distPath } from '../harness/paths.ts';
import { withBrowsers } from './shared-browsers.ts';
import { tempFolder } from './temp-files.ts';

export { SIZES } from '../harness/panel.ts';
export { until } from '../harness/until.ts';

export interface Suite {
  name: BrowserName;
  /** This and `demo` exist once tests run, so do not destructure them outside a test. */
  browser: LensBrowser;
  demo: Demo;
  /** Opens the demo, or another page of its server, and then the panel. DevTools may be those of an earlier test. */
  open(path?: string): Promise<TabWithPanel>;
  /** The same in a tab that no other test uses, for a test of history, or of a page that loads before DevTools open. */
  openAnew(path?: string): Promise<TabWithPanel>;
}

/** A browser for one test, with a copy of the built extension in which one file is changed. */
export async function launchAltered(
  name: BrowserName,
  file: string,
  alter: (text: string) => string,
): Promise<LensBrowser> {
  const extensionDir = await tempFolder();
  await cp(distPath(name), extensionDir, { recursive: true });
  const path = join(extensionDir, file);
  await writeFile(path, alter(await readFile(path, 'utf8')));
  const browser = await LensBrowser.launch(name, { extensionDir });
  onTestFinished(() => browser.close());
  return browser;
}

/** Declares the tests once for each browser. They share its stored settings; each starts with a new page, panel and server state. */
export function describeInBrowsers(
  title: string,
  declare: (suite: Suite) => void,
  app: 'demo' | 'fixtures' = 'demo',
): void {
  for (const name of chosenBrowsers()) {
    describe(`${title} (${name})`, () => {
      const suite = {
        name,
        open: (path = '/') => suite.browser.openWithPanel(new URL(path, suite.demo.url).href),
        async openAnew(path = '/') {
          await suite.browser.closeTabs();
          const tab = await suite.browser.openTab(new URL(path, suite.demo.url).href);
          return { ...tab, panel: await tab.openPanel() };
        },
      } as Suite;

      withBrowsers.beforeAll(async ({ browsers }) => {
        suite.demo = await startDemo({ appDir: distPath(app) });
        suite.browser = await browsers.take(name);
      });
      afterEach(async ({ task }) => {
        await suite.browser.closeTabs({ keepsOne: task.result?.state !== 'fail' });
        suite.demo.reset();
      });
      afterAll(() => suite.demo?.close());
      declare(suite);
    });
  }
}

import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { startDemo } from '../demo/server/start.ts';
import { press } from '../demo/tour.ts';
import { DOCUMENT } from '../harness/actions-parts.ts';
import { LensBrowser, type Tab } from '../harness/browser.ts';
import type { Theme } from '../harness/drivers/driver.ts';
import { ensureBrowsers } from '../harness/find-browser.ts';
import { type Panel, SIZES } from '../harness/panel.ts';
import { artifactPath, BROWSER_NAMES, type BrowserName, distPath, ROOT } from '../harness/paths.ts';
import { command } from '../harness/processes.ts';
import { build } from '../harness/targets.ts';
import { arrangeAs, FILE_BANNER, importFile, labelled, openTab, ROW, STORY_ROW } from '../harness/timeline-parts.ts';
import { recordTracker } from '../harness/tracker/record.ts';

const TEN_MINUTES = artifactPath('issue-tracker.json');

interface Scene {
  /** How the docs show it. */
  browser: BrowserName;
  theme: Theme;
  height: number;
  arrange(page: Tab['page'], panel: Panel): Promise<void>;
}

async function openTenMinutes(panel: Panel): Promise<void> {
  await importFile(panel, TEN_MINUTES);
  // The banner moves the buttons down, so a click before it may miss.
  await panel.waitFor(FILE_BANNER);
}

const SCENES: Record<string, Scene> = {
  timeline: {
    browser: 'chrome',
    theme: 'light',
    height: 392,
    async arrange(_page, panel) {
      await openTenMinutes(panel);
      await arrangeAs(panel, 'lanes');
      await panel.click({ selector: `${ROW} [data-testid="operation-name"]`, text: 'Issues' });
      await panel.press('ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'ArrowLeft');
      await panel.waitForText('Refetched because');
      await panel.evaluate(() => document.querySelector<HTMLElement>('.split-handle')?.focus());
      await panel.press('ArrowRight');
      await panel.click('[data-testid="status"]');
    },
  },
  waterfall: {
    browser: 'chrome',
    theme: 'light',
    height: 250,
    async arrange(_page, panel) {
      await openTenMinutes(panel);
      await arrangeAs(panel, 'lanes');
      await panel.click({ selector: `${ROW} [data-testid="operation-name"]`, text: 'CloseIssue' }, { count: 2 });
      await panel.waitForText('Around CloseIssue');
    },
  },
  story: {
    browser: 'firefox',
    theme: 'light',
    height: 400,
    async arrange(_page, panel) {
      await openTenMinutes(panel);
      await arrangeAs(panel, 'a story');
      await panel.waitFor(STORY_ROW);
      await panel.evaluate(() => document.querySelector('.story .list')?.scrollTo(0, 399));
      await panel.clickText('Click on button “Close”', STORY_ROW);
      await panel.click(labelled('Close details'));
    },
  },
  findings: {
    browser: 'chrome',
    theme: 'dark',
    height: 390,
    async arrange(page, panel) {
      for (const type of ['empty-list', 'refetch-loop', 'fan-out']) await press(page, `finding-${type}`);
      await openTab(panel, 'Findings');
      await panel.waitFor('[data-type="fan-out"]');
    },
  },
  cache: {
    browser: 'chrome',
    theme: 'light',
    height: 340,
    async arrange(page, panel) {
      await page.goto(`${page.url()}?cache=graphcache`);
      for (const id of ['toggle-2', 'policy-cache-first', 'field-miss']) await press(page, id);
      await openTab(panel, 'Cache');
      await panel.clickText('Todo:2', '[data-testid="entity-key"]');
      await panel.clickText('done', '[data-testid="field"]');
    },
  },
  run: {
    browser: 'firefox',
    theme: 'dark',
    height: 390,
    async arrange(_page, panel) {
      await openTab(panel, 'Run');
      await panel.fill(DOCUMENT, 'query Open{todos{id text done}}');
      await panel.click(labelled('Prettify'));
      await panel.click(DOCUMENT);
      await panel.press('Mod+Enter');
      await panel.waitForText('todos', '[role="tree"]');
    },
  },
};

async function photograph(panel: Panel, path: string, theme: Theme, size: typeof SIZES.side): Promise<void> {
  await panel.setTheme(theme);
  await panel.waitFor(`[data-theme="${theme}"]`);
  await panel.setSize(size);
  await panel.hover('[data-testid="status"]');
  await panel.screenshot(path);
  console.log(`Wrote ${path}`);
}

// With --all, every scene in both browsers, themes and docks goes to the artifacts folder, to be looked over.
await command(async () => {
  const { all } = parseArgs({ options: { all: { type: 'boolean' } } }).values;
  await ensureBrowsers(BROWSER_NAMES);
  await build([...BROWSER_NAMES, 'demo']);
  await mkdir(dirname(TEN_MINUTES), { recursive: true });
  await writeFile(TEN_MINUTES, await recordTracker());
  const demo = await startDemo({ appDir: distPath('demo') });
  try {
    for (const name of BROWSER_NAMES) {
      const browser = await LensBrowser.launch(name);
      try {
        for (const [title, scene] of Object.entries(SCENES)) {
          if (!all && scene.browser !== name) continue;
          const { page, openPanel } = await browser.openTab(demo.url);
          const panel = await openPanel();
          await page.reload();
          await scene.arrange(page, panel);
          if (!all) {
            const path = join(ROOT, 'docs/images', `${title}.png`);
            await photograph(panel, path, scene.theme, { width: 1200, height: scene.height });
          }
          for (const theme of all ? (['light', 'dark'] as const) : []) {
            for (const dock of ['bottom', 'side'] as const) {
              await photograph(panel, artifactPath(`${title}-${name}-${theme}-${dock}.png`), theme, SIZES[dock]);
            }
          }
          await browser.closeTabs();
          demo.reset();
        }
      } finally {
        await browser.close();
      }
    }
  } finally {
    await demo.close();
  }
});

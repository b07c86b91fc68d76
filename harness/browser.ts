import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'puppeteer-core';
import { launchChrome } from './drivers/chrome.ts';
import type { BrowserDriver } from './drivers/driver.ts';
import { launchFirefox } from './drivers/firefox.ts';
import { Panel, SIZES } from './panel.ts';
import { BROWSER_NAMES, type BrowserName, distPath } from './paths.ts';
import { PATIENCE_MS } from './until.ts';

export interface Tab {
  page: Page;
  /** Everything the page has written to its console. */
  logs: { type: string; text: string }[];
  /** The page's uncaught errors. */
  errors: string[];
  /** Opens DevTools on the extension's panel. After `panel.close()` it can be called again. */
  openPanel(): Promise<Panel>;
}

export type TabWithPanel = Tab & { panel: Panel };

/** Both browsers, or the one that LENS_BROWSER names. */
export function chosenBrowsers(): BrowserName[] {
  const choice = process.env.LENS_BROWSER;
  const names = BROWSER_NAMES.filter((name) => !choice || name === choice);
  if (names.length === 0) throw new Error(`LENS_BROWSER is "${choice}". Use ${BROWSER_NAMES.join(' or ')}.`);
  return names;
}

/** Chrome or Firefox with the built extension installed. */
export class LensBrowser {
  private readonly pages = new Set<Page>();
  /** The last tab of `openWithPanel`. Once its test is over, it waits on a blank page for the next. */
  private kept: { tab: TabWithPanel; isFree: boolean } | undefined;
  private wasReloaded = false;
  /** Only an open DevTools can change its theme, so a reset leaves that to the next one. */
  private isThemeStale = false;

  private constructor(
    private readonly driver: BrowserDriver,
    private readonly downloadDir: string,
    private readonly headless: boolean,
  ) {}

  static async launch(
    name: BrowserName,
    { headless = true, extensionDir = distPath(name), isForTiming = false } = {},
  ): Promise<LensBrowser> {
    const downloadDir = await mkdtemp(join(tmpdir(), 'urql-lens-downloads-'));
    const launch = name === 'chrome' ? launchChrome : launchFirefox;
    return new LensBrowser(await launch({ extensionDir, downloadDir, headless, isForTiming }), downloadDir, headless);
  }

  get puppeteer(): Browser {
    return this.driver.browser;
  }

  async openTab(url?: string): Promise<Tab> {
    // A tab behind another gets no animation frames, so under test each has a window.
    const page = await this.puppeteer.newPage(this.headless ? { type: 'window' } : undefined);
    this.pages.add(page);
    page.setDefaultTimeout(PATIENCE_MS);
    const tab: Tab = { page, logs: [], errors: [], openPanel: () => this.openPanel(page) };
    page.on('console', (message) => {
      // Firefox reports each of React's profiling marks.
      if (String(message.type()) !== 'timeStamp') tab.logs.push({ type: message.type(), text: message.text() });
    });
    page.on('pageerror', (error) => tab.errors.push(String(error)));
    if (url) await page.goto(url);
    return tab;
  }

  /**
   * Opens a page and then the panel. Starting DevTools takes longer than most tests, so this takes a tab that
   * `closeTabs` has kept, and loads only the page and the panel anew.
   */
  async openWithPanel(url: string): Promise<TabWithPanel> {
    if (!this.kept?.isFree) {
      const opened = await this.openTab(url);
      const tab = { ...opened, panel: await opened.openPanel() };
      this.kept = { tab, isFree: false };
      return tab;
    }
    this.kept.isFree = false;
    const { tab } = this.kept;
    this.pages.add(tab.page);
    tab.logs.length = 0;
    tab.errors.length = 0;
    await tab.page.goto(url);
    await tab.panel.reload();
    await this.arrange(tab.panel);
    return tab;
  }

  /** Stops the background as the browser does when it is idle. */
  stopBackground(): Promise<void> {
    return this.driver.stopBackground();
  }

  /** Reloads the extension as an update does. Chromium closes DevTools, and Firefox replaces the panel. */
  reloadExtension(): Promise<void> {
    this.wasReloaded = true;
    return this.driver.reloadExtension();
  }

  /** Closes the tabs that were opened, and their DevTools with them. It can keep one for `openWithPanel`. */
  async closeTabs({ keepsOne = false } = {}): Promise<void> {
    const { kept } = this;
    if (kept && keepsOne && !this.wasReloaded && !kept.tab.panel.isClosed) {
      if (this.pages.delete(kept.tab.page)) await kept.tab.page.goto('about:blank');
      kept.isFree = true;
    } else if (kept) {
      this.pages.add(kept.tab.page);
      this.kept = undefined;
    }
    for (const page of this.pages) if (!page.isClosed()) await page.close();
    this.pages.clear();
  }

  /** Makes the browser as good as new, for other tests. Gives false if it cannot, since the extension was reloaded. */
  async reset(): Promise<boolean> {
    if (this.wasReloaded) return false;
    await this.closeTabs({ keepsOne: true });
    await this.driver.clearStorage();
    this.isThemeStale = true;
    return true;
  }

  async close(): Promise<void> {
    await this.puppeteer.close();
    await rm(this.downloadDir, { recursive: true, force: true });
  }

  private async openPanel(page: Page): Promise<Panel> {
    const panel = new Panel(await this.driver.openDevtools(page), this.downloadDir);
    await panel.waitFor('.app');
    await this.arrange(panel);
    return panel;
  }

  private async arrange(panel: Panel): Promise<void> {
    if (this.isThemeStale) await panel.setTheme('light');
    this.isThemeStale = false;
    if (this.headless) await panel.setSize(SIZES.large);
  }
}

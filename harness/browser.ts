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

  /** Stops the background as the browser does when it is idle. */
  stopBackground(): Promise<void> {
    return this.driver.stopBackground();
  }

  /** Reloads the extension as an update does. Chromium closes DevTools, and Firefox replaces the panel. */
  reloadExtension(): Promise<void> {
    this.wasReloaded = true;
    return this.driver.reloadExtension();
  }

  /** Closes the tabs that `openTab` made, and their DevTools with them. */
  async closeTabs(): Promise<void> {
    for (const page of this.pages) if (!page.isClosed()) await page.close();
    this.pages.clear();
  }

  /** Makes the browser as good as new, for other tests. Gives false if it cannot, since the extension was reloaded. */
  async reset(): Promise<boolean> {
    if (this.wasReloaded) return false;
    await this.closeTabs();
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
    if (this.isThemeStale) await panel.setTheme('light');
    this.isThemeStale = false;
    if (this.headless) await panel.setSize(SIZES.large);
    return panel;
  }
}

import { test } from 'vitest';
import { LensBrowser } from '../harness/browser.ts';
import type { BrowserName } from '../harness/paths.ts';

/** One browser of each kind serves file after file, since starting one takes as long as a test does. */
class SharedBrowsers {
  private readonly running = new Map<BrowserName, LensBrowser>();

  /** Gives a browser with no page of a test, no stored settings and the light theme. */
  async take(name: BrowserName): Promise<LensBrowser> {
    const used = this.running.get(name);
    if (used && (await used.reset())) return used;
    this.running.delete(name);
    await used?.close();
    const browser = await LensBrowser.launch(name);
    this.running.set(name, browser);
    return browser;
  }

  async close(): Promise<void> {
    for (const browser of this.running.values()) await browser.close();
  }
}

/** Its `beforeAll` is given `browsers`, which close when the last file has run. */
// biome-ignore lint/correctness/noEmptyPattern: Vitest reads from this pattern which fixtures it needs.
export const withBrowsers = test.extend('browsers', { scope: 'worker' }, ({}, { onCleanup }) => {
  const browsers = new SharedBrowsers();
  onCleanup(() => browsers.close());
  return browsers;
});

import { basename } from 'node:path';
import type { Page } from 'puppeteer-core';
import type { Panel } from '../harness/panel.ts';
import { DETAILS, labelled, openGroup, ROW } from '../harness/timeline-parts.ts';
import { PATIENCE_MS, until } from '../harness/until.ts';
import type { DevServer } from './dev-servers.ts';

const RUN_NUMBER = '[data-testid="run-number"]';

/** What the Summary says about a call, or should say. */
export interface ShownSite {
  component?: string;
  /** The app's first frame, as `File.jsx:12`. */
  place?: string;
  /** The source line that is marked as the call. */
  source?: string;
}

/** A dev server may still be compiling, or reloading the page. */
export const shows = (page: Page, text: string): Promise<unknown> =>
  until(
    () => page.evaluate((text) => document.body?.innerText.includes(text), text).catch(() => false),
    `the app to show "${text}"`,
    PATIENCE_MS * 2,
  );

export const press = (page: Page, name: string): Promise<void> => page.click(`[name="${name}"]`);

/** The true place of a piece of code, read from the file as it is now. */
export async function lineOf(server: DevServer, path: string, code: string | RegExp): Promise<ShownSite> {
  const lines = (await server.read(path)).split('\n');
  const index = lines.findIndex((line) => (typeof code === 'string' ? line.includes(code) : code.test(line)));
  if (index < 0) throw new Error(`${path} does not hold ${code}`);
  return { place: `${basename(path)}:${index + 1}`, source: lines[index]?.trim() };
}

/** Waits for the call site of the selected run. */
export function shownSite(panel: Panel): Promise<ShownSite & { text: string }> {
  return panel.waitFor(() => {
    const site = document.querySelector<HTMLElement>('[data-testid="call-site"]');
    const textOf = (selector: string): string | undefined => site?.querySelector(selector)?.textContent?.trim();
    return (
      site && {
        component: textOf('[data-testid="component"]'),
        place: textOf(':scope > ul [data-testid="frame"] > *'),
        source: textOf('.called code'),
        text: site.innerText,
      }
    );
  });
}

/** Selects the first run of an operation, and gives its call site. `nth` chooses among rows that read alike. */
export async function callSiteOf(
  panel: Panel,
  name: string,
  variables?: { id: number },
  nth = 0,
): ReturnType<typeof shownSite> {
  const text = variables ? `id: ${variables.id}` : name;
  const rows = `${ROW}:not([aria-expanded])`;
  // The app shows a result before the panel has its row, and that row's arrival makes a closed group.
  await panel.until(async () => {
    await openGroup(panel, name);
    return (await panel.texts(rows)).some((row) => row.includes(text));
  }, `the row of ${text}`);
  await panel.click({ selector: `${rows} *`, text, nth });
  await panel.waitForText(text, `${DETAILS} h2`);
  for (let number = await panel.text(RUN_NUMBER); !number.startsWith('run 1 '); number = await panel.text(RUN_NUMBER)) {
    await panel.click(labelled('Previous run'));
    await panel.until(async () => (await panel.text(RUN_NUMBER)) !== number, 'the run before');
  }
  return shownSite(panel);
}

import type { Page } from 'puppeteer-core';
import type { Panel } from './panel.ts';

export const STATUS = '[data-testid="status"]';
export const DETAILS = '[data-testid="details"]';
export const ROW = '[data-testid="operation-row"]';
export const RUN_ROW = '[data-testid="run-row"]';
export const STORY_ROW = '[data-testid="story-row"]';
export const DOCUMENT_ROW = '[data-testid="document-row"]';
export const EMPTY = '[data-testid="empty-state"]';
export const CAUSE = '[data-testid="cause"]';
export const FILE_BANNER = '[data-testid="file-banner"]';

export const labelled = (label: string): string => `[aria-label="${label}"]`;

const NAME = '[data-testid="operation-name"]';

/** The name of each operation in view. A closed group gives its name once for each of its operations. */
export const rowNames = (panel: Panel): Promise<string[]> =>
  panel.evaluate(
    (selector, name) =>
      [...document.querySelectorAll<HTMLElement>(selector)].flatMap((row) =>
        Array(Number(row.dataset.operations ?? 1)).fill(row.querySelector(name)?.textContent),
      ),
    `${ROW}:not([aria-expanded="true"])`,
    NAME,
  );

/** Opens the groups of that name, and waits until at least `count` of their operations have a row. */
export async function openGroup(panel: Panel, name: string, count = 1): Promise<void> {
  // A row becomes a closed group when its second operation arrives, which may be at any moment.
  const openAndCount = (): Promise<number> =>
    panel.evaluate(
      (selector, nameSelector, wanted) => {
        const rows = [...document.querySelectorAll(selector)].filter(
          (row) => row.querySelector(nameSelector)?.textContent === wanted,
        );
        const closed = rows.filter((row) => row.ariaExpanded === 'false');
        for (const row of closed) row.querySelector<HTMLElement>('.twisty')?.click();
        return closed.length ? 0 : rows.filter((row) => !row.ariaExpanded).length;
      },
      ROW,
      NAME,
      name,
    );
  await panel.until(async () => (await openAndCount()) >= count, `${name} to open`);
}

export const arrangeAs = (
  panel: Panel,
  what: 'lanes' | 'a story' | 'a list of runs' | 'a table by document',
): Promise<void> => panel.click(labelled(`Show as ${what}`));

export const openTab = (panel: Panel, name: string): Promise<void> => panel.clickText(name, '[role="tab"]');

export const importFile = (panel: Panel, path: string): Promise<void> =>
  panel.upload('[data-testid="import-input"]', path);

/** Selects an operation's newest run. */
export async function selectRow(panel: Panel, name: string, nth = 0): Promise<void> {
  await openGroup(panel, name, nth < 0 ? -nth : nth + 1);
  await panel.click({ selector: `${ROW}:not([aria-expanded]) ${NAME}`, text: name, nth });
  await panel.waitForText(name, `${DETAILS} h2`);
}

/** What the lane of the first operation of that name draws, as it is read out. */
export async function laneOf(panel: Panel, name: string): Promise<string | null | undefined> {
  await openGroup(panel, name);
  return panel.evaluate(
    (row, wanted) =>
      [...document.querySelectorAll(row)]
        .find((candidate) => candidate.querySelector('[data-testid="operation-name"]')?.textContent === wanted)
        ?.querySelector('[data-testid="lane"]')
        ?.getAttribute('aria-label'),
    `${ROW}:not([aria-expanded])`,
    name,
  );
}

/** Clicks a copy button, and gives what it put on the clipboard. */
export async function copied(panel: Panel, click: () => Promise<void>): Promise<string> {
  await panel.evaluate(() => {
    const { dataset } = document.body;
    delete dataset.copied;
    const note = (event: ClipboardEvent): void => {
      dataset.copied = event.clipboardData?.getData('text/plain');
    };
    window.addEventListener('copy', note, { once: true });
  });
  await click();
  return panel.waitFor(() => document.body.dataset.copied);
}

/** Makes runs in the demo that need no server, numbered so that a loss or a repeat shows. */
export const readLabels = (page: Page, from: number, to: number): Promise<unknown> =>
  page.evaluate(`for (let id = ${from}; id < ${to}; id++)
    void demo.clients.document().readQuery(demo.documents.Label, { id }, { requestPolicy: 'cache-only' })`);

export const exportRecording = (panel: Panel): ReturnType<Panel['download']> =>
  panel.download(() => panel.click(labelled('Export recording')));

import type { Page } from 'puppeteer-core';
import type { Panel } from './panel.ts';

export const STATUS = '[data-testid="status"]';
export const DETAILS = '[data-testid="details"]';
export const ROW = '[data-testid="operation-row"]';
export const RUN_ROW = '[data-testid="run-row"]';
export const EMPTY = '[data-testid="empty-state"]';
export const CAUSE = '[data-testid="cause"]';
export const FILE_BANNER = '[data-testid="file-banner"]';

export const labelled = (label: string): string => `[aria-label="${label}"]`;

export const rowNames = (panel: Panel): Promise<string[]> => panel.texts(`${ROW} [data-testid="operation-name"]`);

export const openTab = (panel: Panel, name: string): Promise<void> => panel.clickText(name, '[role="tab"]');

export const importFile = (panel: Panel, path: string): Promise<void> =>
  panel.upload('[data-testid="import-input"]', path);

/** Selects an operation's newest run. */
export async function selectRow(panel: Panel, name: string, nth = 0): Promise<void> {
  await panel.click({ selector: `${ROW} [data-testid="operation-name"]`, text: name, nth });
  await panel.waitForText(name, `${DETAILS} h2`);
}

/** What the lane of the first operation of that name draws, as it is read out. */
export function laneOf(panel: Panel, name: string): Promise<string | null | undefined> {
  return panel.evaluate(
    (row, wanted) =>
      [...document.querySelectorAll(row)]
        .find((candidate) => candidate.querySelector('[data-testid="operation-name"]')?.textContent === wanted)
        ?.querySelector('[data-testid="lane"]')
        ?.getAttribute('aria-label'),
    ROW,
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

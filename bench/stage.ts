import type { Page } from 'puppeteer-core';
import type { LensBrowser, Tab } from '../harness/browser.ts';
import type { Panel } from '../harness/panel.ts';
import { until } from '../harness/until.ts';
import { Meter } from './meter.ts';

/** What every part of the benchmark runs on. */
export interface Stage {
  browser: LensBrowser;
  url: string;
  rounds: number;
}

export interface Watched {
  page: Page;
  panel: Panel;
  panelMeter: Meter;
}

const PATIENCE_MS = 120_000;

/** Call it while no other panel is open, since panels share a process and so a heap. */
export async function openPanel({ browser }: Stage, tab: Tab): Promise<Watched> {
  const panel = await tab.openPanel();
  const target = await browser.puppeteer.waitForTarget((candidate) => candidate.url().endsWith('extension/panel.html'));
  return { page: tab.page, panel, panelMeter: await Meter.on(target) };
}

export const eventsShown = (panel: Panel): Promise<number> =>
  panel.evaluate(() => Number(document.querySelector<HTMLElement>('[data-events]')?.dataset.events));

/** Waits inside the panel, where polling from outside would add to its work. */
export async function waitForEvents(panel: Panel, count: number): Promise<void> {
  const isShown = (): Promise<boolean> =>
    panel.evaluate(
      (wanted) =>
        new Promise<boolean>((resolve) => {
          const status = document.querySelector('[data-events]') as HTMLElement;
          const finish = (isDone: boolean): void => resolve(observer.disconnect() ?? isDone);
          const check = (): unknown => Number(status.dataset.events) >= wanted && finish(true);
          const observer = new MutationObserver(check);
          observer.observe(status, { attributes: true });
          setTimeout(finish, 5000, false);
          check();
        }),
      count,
    );
  await until(isShown, `the panel to show ${count} events`, PATIENCE_MS);
}

export async function withTab<Value>(stage: Stage, use: (tab: Tab) => Promise<Value>): Promise<Value> {
  try {
    return await use(await stage.browser.openTab(stage.url));
  } finally {
    await stage.browser.closeTabs();
  }
}

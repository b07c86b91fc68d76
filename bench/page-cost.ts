import type { CDPSession, Page } from 'puppeteer-core';
import { LensBrowser, type Tab } from '../harness/browser.ts';
import { launchChromium } from '../harness/drivers/chrome.ts';
import { ensureBrowsers } from '../harness/find-browser.ts';
import type { BrowserName } from '../harness/paths.ts';
import { build } from '../harness/targets.ts';
import { inFloors, microseconds, printSendingCosts } from './added-time.ts';
import type { HookName } from './app/hooks.ts';
import { type Added, takeSendingTurns, takeTurns } from './app/turns.ts';
import { Meter } from './meter.ts';
import { inRounds, nameOf, type Plan } from './page-plans.ts';
import { printTable } from './report.ts';
import type { Stage } from './stage.ts';

async function prepare(page: Page, hooks: HookName[], { load, count }: Plan): Promise<void> {
  await page.evaluate((...args) => window.bench.subjects.prepare(...args), hooks, load, count);
}

const compare = (page: Page, hooks: HookName[], count: number, ms: number): Promise<Added> =>
  page.evaluate((...args) => window.bench.subjects.compare(...args), hooks, count, ms);

/** The driver's own console makes V8 collect a second, longer stack for every one taken. Real DevTools keep theirs. */
async function loadInChromium(page: Page, url: string): Promise<void> {
  await page.goto(url);
  const session = (page as unknown as { _client(): CDPSession })._client();
  await session.send('Runtime.setMaxCallStackSizeToCapture', { size: 0 });
}

async function withBrowser(name: BrowserName, use: (tab: Tab) => Promise<void>): Promise<void> {
  const browser = await LensBrowser.launch(name, { isForTiming: true });
  try {
    await use(await browser.openTab());
  } finally {
    await browser.close();
  }
}

async function measureClosed(title: string, page: Page, load: () => Promise<unknown>, rounds: number): Promise<void> {
  const measured = await inRounds(rounds, async (plan) => {
    const hooks: HookName[] = ['floor', plan.hook];
    if (plan.targets && plan.load.includes('hit, 2 kB')) hooks.push('floorWithOurStack');
    await load();
    await prepare(page, hooks, plan);
    return compare(page, hooks, plan.count, plan.ms);
  });
  printTable(
    title,
    ['Load', 'urql alone', 'Floor', 'Floor, with our stack', 'urql Lens', 'In floors'],
    measured.map(({ plan, rounds }) => [
      nameOf(plan),
      microseconds(rounds, 'none'),
      microseconds(rounds, 'floor'),
      rounds[0]?.floorWithOurStack ? inFloors(rounds, 'floorWithOurStack') : '',
      microseconds(rounds, plan.hook),
      inFloors(rounds, plan.hook, plan.targets?.[0]),
    ]),
  );
}

/** Our turns count the CPU time of the page's whole thread, and so the content script's too. */
async function measureOpen({ page, openPanel }: Tab, { url, rounds }: Stage): Promise<void> {
  await openPanel();
  const meter = await Meter.on(page);
  const measureRound = async (plan: Plan, count: number): Promise<Added> => {
    await loadInChromium(page, url);
    await prepare(page, ['floor', plan.hook], plan);
    await page.evaluate(() => window.bench.allSent());
    const turn = (hook: HookName): Promise<void> =>
      page.evaluate((...args) => window.bench.subjects.run(...args).then(window.bench.allSent), hook, count);
    return takeSendingTurns(
      plan.hook,
      { count, ms: plan.ms },
      (hook) => meter.cpuMsOf(() => turn(hook)),
      (ms) => compare(page, ['floor'], plan.count, ms),
    );
  };
  const measured = await inRounds(rounds, (plan) => (plan.sentCount ? measureRound(plan, plan.sentCount) : undefined));
  printSendingCosts('In Chromium, with the panel open', measured, (plan) => plan.targets?.[1]);
}

/** It runs with no extension, so that it is not charged for what ours does with its messages. */
export async function measureLegacyExchange({ url, rounds }: Stage): Promise<void> {
  const bare = await launchChromium(true);
  try {
    const page = await bare.newPage();
    const meter = await Meter.on(page);
    const measureRound = async (plan: Plan): Promise<Added> => {
      const count = Math.min(plan.count, plan.load.includes('200 kB') ? 4 : 60);
      await loadInChromium(page, url);
      await prepare(page, ['legacy'], { ...plan, count });
      return takeTurns(['legacy'], { count, ms: 300 }, (hook) =>
        meter.cpuMsOf(() => page.evaluate((...args) => window.bench.subjects.run(...args), hook, count)),
      );
    };
    const measured = await inRounds(rounds, (plan) => (plan.targets ? measureRound(plan) : undefined));
    printTable(
      'In Chromium, with `@urql/devtools` in our place',
      ['Load', 'Added time'],
      measured.map(({ plan, rounds }) => [nameOf(plan), microseconds(rounds, 'legacy')]),
    );
  } finally {
    await bare.close();
  }
}

export const measureClosedInChromium = ({ url, rounds }: Stage): Promise<void> =>
  withBrowser('chrome', ({ page }) =>
    measureClosed('In Chromium, with DevTools closed', page, () => loadInChromium(page, url), rounds),
  );

export const measureOpenInChromium = (stage: Stage): Promise<void> =>
  withBrowser('chrome', (tab) => measureOpen(tab, stage));

export async function measureClosedInFirefox({ url, rounds }: Stage): Promise<void> {
  await ensureBrowsers(['firefox']);
  await build(['firefox']);
  await withBrowser('firefox', ({ page }) =>
    measureClosed('In Firefox, with DevTools closed', page, () => page.goto(url), rounds),
  );
}

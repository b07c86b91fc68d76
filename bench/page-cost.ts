import { randomUUID } from 'node:crypto';
import type { CDPSession, Page } from 'puppeteer-core';
import { LensBrowser } from '../harness/browser.ts';
import { launchChromium } from '../harness/drivers/chrome.ts';
import { ensureBrowsers } from '../harness/find-browser.ts';
import type { BrowserName } from '../harness/paths.ts';
import { build } from '../harness/targets.ts';
import { microseconds, printAddedTime } from './added-time.ts';
import type { HookName } from './app/hooks.ts';
import { type Added, type Turns, takeTurns } from './app/turns.ts';
import { Meter } from './meter.ts';
import { nameOf, PLANS, type Plan } from './page-plans.ts';
import { printTable } from './report.ts';
import { type SendingApp, takeSendingTurns } from './sending-turns.ts';
import type { Setting } from './steady-rounds.ts';

const prepare = (page: Page, hooks: HookName[], { load }: Plan, warmUp: Turns): Promise<void> =>
  page.evaluate((...args) => window.bench.subjects.prepare(...args), hooks, load, warmUp);

const run = (page: Page, hook: HookName, count: number): Promise<number> =>
  page.evaluate((...args) => window.bench.subjects.run(...args), hook, count);

const compare = (page: Page, hooks: HookName[], turns: Turns): Promise<Added> =>
  page.evaluate((...args) => window.bench.subjects.compare(...args), hooks, turns);

async function loadInChromium(page: Page, url: string): Promise<void> {
  // A new site gets a new process. In an old one, the floor depends on which load ran there before.
  await page.goto(Object.assign(new URL(url), { hostname: `${randomUUID()}.localhost` }).href);
  // The driver's own console makes V8 collect a second, longer stack for every one taken. Real DevTools keep theirs.
  const session = (page as unknown as { _client(): CDPSession })._client();
  await session.send('Runtime.setMaxCallStackSizeToCapture', { size: 0 });
}

async function withBrowser(name: BrowserName, use: (browser: LensBrowser) => Promise<void>): Promise<void> {
  const browser = await LensBrowser.launch(name, { isForTiming: true });
  try {
    await use(browser);
  } finally {
    await browser.close();
  }
}

async function measureClosed(page: Page, plan: Plan, others: HookName[] = []): Promise<Added> {
  const hooks: HookName[] = ['floor', plan.hook, ...others];
  await prepare(page, hooks, plan, plan.warmUp);
  return compare(page, hooks, plan.timed);
}

const printClosed: Setting['print'] = (title, rows) => printAddedTime(title, rows, (plan) => plan.targets?.[0]);

export const closedInChromium = (url: string): Setting => ({
  title: 'In Chromium, with DevTools closed',
  plans: PLANS,
  sit: (use) =>
    withBrowser('chrome', async (browser) => {
      const { page } = await browser.openTab();
      await use(async (plan) => {
        await loadInChromium(page, url);
        return measureClosed(page, plan, plan.targets && plan.load.includes('hit, 2 kB') ? ['floorWithOurStack'] : []);
      });
    }),
  print: printClosed,
});

export async function closedInFirefox(url: string): Promise<Setting> {
  await ensureBrowsers(['firefox']);
  await build(['firefox']);
  return {
    title: 'In Firefox, with DevTools closed',
    plans: PLANS,
    sit: (use) =>
      withBrowser('firefox', (browser) =>
        use(async (plan) => {
          // In a tab that is loaded again, a subscription's figure is nearly twice as high in some rounds.
          await browser.closeTabs();
          return measureClosed((await browser.openTab(url)).page, plan);
        }),
      ),
    print: printClosed,
  };
}

/** The meter counts the CPU time of the page's whole thread, and so the content script's too. */
function sendingApp(page: Page, meter: Meter): SendingApp {
  return {
    run: (hook, count) => run(page, hook, count),
    compare: (hooks, turns) => compare(page, hooks, turns),
    async runAndSend(hook, count, pauseShare = 1) {
      let clockMs = 0;
      const cpuMs = await meter.cpuMsOf(async () => {
        clockMs = await page.evaluate(
          (...args) => window.bench.subjects.run(...args).then((ms) => window.bench.allSent().then(() => ms)),
          hook,
          count,
          pauseShare,
        );
      });
      return { cpuMs, clockMs };
    },
  };
}

export function openInChromium(url: string): Setting {
  const measure = async (page: Page, app: SendingApp, plan: Plan): Promise<Added> => {
    await loadInChromium(page, url);
    await prepare(page, ['floor', plan.hook], plan, plan.warmUp);
    await page.evaluate(() => window.bench.allSent());
    return takeSendingTurns(app, plan);
  };
  return {
    title: 'In Chromium, with the panel open',
    plans: PLANS.filter(({ sent, batches }) => sent ?? batches),
    sit: (use) =>
      withBrowser('chrome', async (browser) => {
        const { page, openPanel } = await browser.openTab();
        await openPanel();
        const app = sendingApp(page, await Meter.on(page));
        await use((plan) => measure(page, app, plan));
      }),
    print: (title, rows) => printAddedTime(title, rows, (plan) => plan.targets?.[1]),
  };
}

/** It runs with no extension, so that it is not charged for what ours does with its messages. */
export function legacyExchange(url: string): Setting {
  const measure = async (page: Page, meter: Meter, plan: Plan): Promise<Added> => {
    const count = Math.min(plan.timed.count, plan.load.includes('200 kB') ? 4 : 60);
    await loadInChromium(page, url);
    await prepare(page, ['legacy'], plan, { count, passes: 12 });
    return takeTurns(['legacy'], { count, passes: 8 }, (hook) => meter.cpuMsOf(() => run(page, hook, count)));
  };
  return {
    title: 'In Chromium, with `@urql/devtools` in our place',
    plans: PLANS.filter(({ targets }) => targets).map(({ targets: _ours, ...plan }) => ({ ...plan, repeats: 1 })),
    async sit(use) {
      const bare = await launchChromium(true);
      try {
        const page = await bare.newPage();
        const meter = await Meter.on(page);
        await use((plan) => measure(page, meter, plan));
      } finally {
        await bare.close();
      }
    },
    print: (title, rows) =>
      printTable(
        title,
        ['Load', 'Added time'],
        rows.map(({ plan, rounds }) => [nameOf(plan), microseconds(rounds, 'legacy')]),
      ),
  };
}

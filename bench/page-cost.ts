import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession, Page } from 'puppeteer-core';
import { launchChromium } from '../harness/drivers/chrome.ts';
import type { Panel } from '../harness/panel.ts';
import type { HookName } from './app/hooks.ts';
import type { LoadName } from './app/loads.ts';
import { Meter } from './meter.ts';
import { figure, interleave, judged, median, printTable } from './report.ts';
import { eventsShown, type Stage } from './stage.ts';

interface Plan {
  count: number;
  /** Fewer for `@urql/devtools`, where that many would take minutes. */
  legacyCount?: number;
  /** The denominators of the shares allowed with the panel closed and open. */
  targets?: [closed: number, open: number];
}

const PLANS: Record<LoadName, Plan> = {
  'Cache hit, 2 kB': { count: 3000, legacyCount: 500, targets: [20, 5] },
  'Cache hit, 200 kB': { count: 3000, legacyCount: 40, targets: [200, 50] },
  'Fresh result, 200 kB': { count: 150, legacyCount: 60, targets: [10, 4] },
  'Graphcache hit, 2 kB': { count: 2000, legacyCount: 500 },
  'Graphcache hit, 200 kB': { count: 40, legacyCount: 20 },
  'Subscription, 2 kB at 100/s': { count: 100 },
};

/** Longer than the hook's wait before a batch, and than the panel's before it draws. */
const QUIET_MS = 150;

interface Subject {
  page: Page;
  meter: Meter;
  panel?: Panel;
  count: number;
}

/** The driver's own console makes V8 collect a second, longer stack for every one taken. Real DevTools keep theirs. */
async function stopCollectingStacks(page: Page): Promise<void> {
  const session = (page as unknown as { _client(): CDPSession })._client();
  await session.send('Runtime.setMaxCallStackSizeToCapture', { size: 0 });
}

async function drain({ page, panel }: Subject): Promise<void> {
  await page.evaluate((ms) => new Promise((resolve) => setTimeout(resolve, ms)), QUIET_MS);
  if (!panel) return;
  for (let shown = -1; shown !== (await eventsShown(panel)); await sleep(QUIET_MS)) shown = await eventsShown(panel);
  if (/dropped/.test(await panel.text('[data-testid="status"]'))) throw new Error('The page dropped events unsent.');
}

async function microsecondsEach(subject: Subject): Promise<number> {
  const { page, meter, count } = subject;
  const ms = await meter.cpuMsOf(async () => {
    await page.evaluate((operations) => window.bench.run?.(operations), count);
    await drain(subject);
  });
  await subject.panel?.click('[aria-label="Clear"]');
  return (ms * 1000) / count;
}

/** Compares within each round, since a machine's speed drifts between rounds. */
const addedBy = (withHook: number[], without: number[]): number =>
  median(withHook.map((time, round) => time - (without[round] ?? Number.NaN)));

/** Time added to the page's main thread for each operation, as a share of what `@urql/devtools` adds. */
export async function measurePageCost({ browser, url, rounds }: Stage): Promise<void> {
  // The reference runs with no extension, so that it is not charged for what ours does with its messages.
  const bare = await launchChromium(true);
  const rows: string[][] = [];
  try {
    for (const [load, { count, legacyCount = count, targets }] of Object.entries(PLANS)) {
      const subjectOf = async (hook: HookName, where: 'bare' | 'closed' | 'open'): Promise<Subject> => {
        const tab = where === 'bare' ? undefined : await browser.openTab();
        const page = tab?.page ?? (await bare.newPage({ type: 'window' }));
        await page.goto(url);
        const panel = where === 'open' ? await tab?.openPanel() : undefined;
        await page.evaluate((...args) => window.bench.prepare(...args), hook, load as LoadName);
        await stopCollectingStacks(page);
        return { page, panel, meter: await Meter.on(page), count: hook === 'legacy' ? legacyCount : count };
      };
      const subjects = [
        await subjectOf('none', 'bare'),
        await subjectOf('legacy', 'bare'),
        await subjectOf('floor', 'bare'),
        await subjectOf('lens', 'closed'),
        await subjectOf('none', 'open'),
        await subjectOf('lens', 'open'),
      ];
      await interleave(subjects, 2, microsecondsEach);
      const samples = await interleave(subjects, rounds, microsecondsEach);
      const [none = [], legacy = [], floor = [], closed = [], noneOpen = [], open = []] = samples;
      const reference = addedBy(legacy, none);
      const share = (added: number, target?: number): string => {
        const text = added > 0 ? `1/${figure(reference / added)}, ${figure(added)} µs` : 'within noise';
        return target ? judged(text, added > 0 && reference / added >= target, `1/${target}`) : text;
      };
      const ours = [share(addedBy(closed, none), targets?.[0]), share(addedBy(open, noneOpen), targets?.[1])];
      rows.push([load, `${figure(median(none))} µs`, `${figure(reference)} µs`, ...ours, share(addedBy(floor, none))]);
      await browser.closeTabs();
      for (const { page } of subjects) if (!page.isClosed()) await page.close();
    }
  } finally {
    await bare.close();
  }
  const head = ['Load', 'urql alone', '`@urql/devtools` adds', 'Panel closed', 'Panel open', 'Floor'];
  printTable('Time added to the page per operation', head, rows);
}

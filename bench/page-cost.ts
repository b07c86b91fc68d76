import type { CDPSession, Page } from 'puppeteer-core';
import { build as bundle, preview } from 'vite';
import { LensBrowser } from '../harness/browser.ts';
import { launchChromium } from '../harness/drivers/chrome.ts';
import { ensureBrowsers } from '../harness/find-browser.ts';
import { distPath, ROOT } from '../harness/paths.ts';
import { run as runProgram } from '../harness/processes.ts';
import { build } from '../harness/targets.ts';
import { runViewer } from '../harness/viewer.ts';
import { inFloors, microseconds, nameOf, PLANS, type Plan, type Rounds, takeTurns } from './added-time.ts';
import type { HookName } from './app/hooks.ts';
import { Meter } from './meter.ts';
import { printTable } from './report.ts';
import type { Stage } from './stage.ts';

async function prepare(page: Page, { load }: Plan, hooks: HookName[]): Promise<void> {
  await page.evaluate((...args) => window.bench.subjects.prepare(...args), ['none', ...hooks] as HookName[], load);
}

const run = (page: Page, hook: HookName, count: number): Promise<number> =>
  page.evaluate((...args) => window.bench.subjects.run(...args), hook, count);

/** The driver's own console makes V8 collect a second, longer stack for every one taken. Real DevTools keep theirs. */
async function meterOn(page: Page): Promise<Meter> {
  const session = (page as unknown as { _client(): CDPSession })._client();
  await session.send('Runtime.setMaxCallStackSizeToCapture', { size: 0 });
  return Meter.on(page);
}

async function inChromium({ browser, url, rounds }: Stage, plan: Plan): Promise<[closed: Rounds, open: Rounds]> {
  const { page, openPanel } = await browser.openTab(url);
  try {
    const { hook: ours, count, targets } = plan;
    await prepare(page, plan, ['floor', ours]);
    const meter = await meterOn(page);
    // Waking from a timer costs the thread many times what the floor does, so a paced load is timed by the page.
    const isPaced = plan.load.endsWith('/s');
    const closed = await takeTurns(['floor', ours], { count, rounds, roundMs: targets ? 1000 : 400 }, (hook) =>
      isPaced ? run(page, hook, count) : meter.cpuMsOf(() => run(page, hook, count)),
    );

    await (await openPanel()).waitFor('[data-events]:not([data-events="0"])');
    await page.evaluate(() => window.bench.subjects.followPanel());
    const turn = (hook: HookName): Promise<void> =>
      page.evaluate((...args) => window.bench.subjects.runAndSend(...args), hook, count, hook === ours);
    // The panel first reads all that the page has logged so far.
    await turn(ours);
    const open = await takeTurns([ours], { count, rounds, roundMs: targets ? 600 : 250 }, (hook) =>
      meter.cpuMsOf(() => turn(hook)),
    );
    return [closed, open];
  } finally {
    await browser.closeTabs();
  }
}

/** Firefox tells no CPU time, so all of this is by the page's clock. */
async function inFirefox({ url, rounds }: Stage): Promise<Rounds[]> {
  await ensureBrowsers(['firefox']);
  await build(['firefox']);
  const browser = await LensBrowser.launch('firefox');
  try {
    const measured: Rounds[] = [];
    for (const plan of PLANS) {
      const { page } = await browser.openTab(url);
      const hooks: HookName[] = ['floor', plan.hook];
      const { count, targets } = plan;
      await prepare(page, plan, hooks);
      const turn = (hook: HookName): Promise<number> => run(page, hook, count);
      measured.push(await takeTurns(hooks, { count, rounds, roundMs: targets ? 700 : 300 }, turn));
      await browser.closeTabs();
    }
    return measured;
  } finally {
    await browser.close();
  }
}

/** It runs with no extension, so that it is not charged for what ours does with its messages. */
async function withLegacyExchange({ url }: Stage): Promise<(Rounds | undefined)[]> {
  const bare = await launchChromium(true);
  try {
    const measured: (Rounds | undefined)[] = [];
    for (const plan of PLANS) {
      if (!plan.targets) {
        measured.push(undefined);
        continue;
      }
      const page = await bare.newPage();
      await page.goto(url);
      await prepare(page, plan, ['legacy']);
      const meter = await meterOn(page);
      const count = Math.min(plan.count, plan.load.includes('200 kB') ? 8 : 60);
      measured.push(
        await takeTurns(['legacy'], { count, rounds: 5, roundMs: 150 }, (hook) =>
          meter.cpuMsOf(() => run(page, hook, count)),
        ),
      );
      await page.close();
    }
    return measured;
  } finally {
    await bare.close();
  }
}

async function measureInChromium(stage: Stage): Promise<void> {
  const chromium: [closed: Rounds, open: Rounds][] = [];
  for (const plan of PLANS) chromium.push(await inChromium(stage, plan));
  const legacy = await withLegacyExchange(stage);
  printTable(
    'Time added to the page per operation, in Chromium',
    ['Load', 'urql alone', 'Floor', 'Panel closed', 'Panel open', '`@urql/devtools`'],
    PLANS.map((plan, index) => {
      const [closed, open] = chromium[index] as [Rounds, Rounds];
      return [
        nameOf(plan),
        microseconds(closed.alone),
        microseconds(closed.added[0]),
        inFloors(closed.added[1], closed.added[0], plan.targets?.[0]),
        inFloors(open.added[0], closed.added[0], plan.targets?.[1]),
        legacy[index] ? microseconds(legacy[index].added[0]) : '',
      ];
    }),
  );
}

async function measureInFirefox(stage: Stage): Promise<void> {
  printTable(
    'The same in Firefox',
    ['Load', 'urql alone', 'Floor', 'Panel closed'],
    (await inFirefox(stage)).map((closed, index) => {
      const plan = PLANS[index] as Plan;
      return [
        nameOf(plan),
        microseconds(closed.alone),
        microseconds(closed.added[0]),
        inFloors(closed.added[1], closed.added[0], plan.targets?.[0]),
      ];
    }),
  );
}

async function measureInNode({ rounds }: Stage): Promise<void> {
  const outDir = distPath('bench-node');
  await bundle({
    root: ROOT,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    resolve: {
      alias: [
        { find: /^urql-lens$/, replacement: distPath('package', 'index.js') },
        { find: /^urql-lens\/(\w+)$/, replacement: distPath('package', '$1.js') },
      ],
    },
    build: { ssr: 'bench/node-app.ts', outDir },
  });
  const viewer = await runViewer();
  try {
    const args = [`${outDir}/node-app.js`, viewer.appUrl, String(rounds)];
    await runProgram(process.execPath, args, { env: { NODE_ENV: 'development' } });
  } finally {
    await viewer.kill();
  }
}

const PLACES = { chrome: measureInChromium, firefox: measureInFirefox, node: measureInNode };

/** Time added to the app for each operation, as a multiple of what the floor adds. LENS_BROWSER chooses one place. */
export async function measurePageCost(stage: Stage): Promise<void> {
  // Only an isolated page has a clock that is fine enough.
  const headers = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
  const server = await preview({
    configFile: false,
    build: { outDir: distPath('bench') },
    preview: { host: '127.0.0.1', port: 0, headers },
  });
  try {
    const url = String(server.resolvedUrls?.local[0]);
    for (const [name, measure] of Object.entries(PLACES)) {
      if (name === (process.env.LENS_BROWSER ?? name)) await measure({ ...stage, url });
    }
  } finally {
    await server.close();
  }
}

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

async function inChromium({ browser, url, rounds }: Stage, plan: Plan, isOpen: boolean): Promise<Rounds> {
  const { page, openPanel } = await browser.openTab(url);
  try {
    const hooks: HookName[] = ['floor', plan.hook];
    await prepare(page, plan, hooks);
    const meter = await meterOn(page);
    if (!isOpen) {
      const { count } = plan;
      const turn = (hook: HookName): Promise<number> => meter.cpuMsOf(() => run(page, hook, count));
      return await takeTurns(hooks, { count, rounds, roundMs: plan.targets ? 1100 : 500 }, turn);
    }
    await (await openPanel()).waitFor('[data-events]:not([data-events="0"])');
    await page.evaluate(() => window.bench.subjects.followPanel());
    const { count } = plan;
    const turn = async (hook: HookName): Promise<void> => {
      const messages = await page.evaluate((...args) => window.bench.subjects.runAndSend(...args), hook, count);
      if (hook === plan.hook && !messages) throw new Error('The panel was sent nothing.');
    };
    return await takeTurns(hooks, { count, rounds, roundMs: plan.targets ? 700 : 1 }, (hook) =>
      meter.cpuMsOf(() => turn(hook)),
    );
  } finally {
    await browser.closeTabs();
  }
}

/** Firefox tells no CPU time, so this is by the page's clock, which is fine enough only in an isolated page. */
async function inFirefox(rounds: number): Promise<Rounds[]> {
  await ensureBrowsers(['firefox']);
  await build(['firefox']);
  const headers = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
  const server = await preview({
    configFile: false,
    build: { outDir: distPath('bench') },
    preview: { host: '127.0.0.1', port: 0, headers },
  });
  const browser = await LensBrowser.launch('firefox');
  try {
    const measured: Rounds[] = [];
    for (const plan of PLANS) {
      const { page } = await browser.openTab(server.resolvedUrls?.local[0]);
      const hooks: HookName[] = ['floor', plan.hook];
      const { count } = plan;
      await prepare(page, plan, hooks);
      measured.push(
        await takeTurns(hooks, { count, rounds, roundMs: plan.targets ? 600 : 1 }, (hook) => run(page, hook, count)),
      );
      await browser.closeTabs();
    }
    return measured;
  } finally {
    await browser.close();
    await server.close();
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
  for (const plan of PLANS) chromium.push([await inChromium(stage, plan, false), await inChromium(stage, plan, true)]);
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
        inFloors(closed, plan.targets?.[0]),
        inFloors(open, plan.targets?.[1]),
        legacy[index] ? microseconds(legacy[index].added[0]) : '',
      ];
    }),
  );
}

async function measureInFirefox(stage: Stage): Promise<void> {
  printTable(
    'The same in Firefox',
    ['Load', 'urql alone', 'Floor', 'Panel closed'],
    (await inFirefox(stage.rounds)).map((closed, index) => {
      const plan = PLANS[index] as Plan;
      return [
        nameOf(plan),
        microseconds(closed.alone),
        microseconds(closed.added[0]),
        inFloors(closed, plan.targets?.[0]),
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
  for (const [name, measure] of Object.entries(PLACES)) {
    if (name === (process.env.LENS_BROWSER ?? name)) await measure(stage);
  }
}

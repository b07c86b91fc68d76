import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { preview } from 'vite';
import { measureFiles } from '../bench/files.ts';
import { measureFrames } from '../bench/frames.ts';
import { fromNode } from '../bench/node-cost.ts';
import { closedInChromium, closedInFirefox, legacyExchange, openInChromium } from '../bench/page-cost.ts';
import { measurePageSize } from '../bench/page-size.ts';
import { measureResponsiveness } from '../bench/responsiveness.ts';
import { measureScaling } from '../bench/scaling.ts';
import { measureSoak } from '../bench/soak.ts';
import type { Stage } from '../bench/stage.ts';
import { measureUntilSteady, type Setting } from '../bench/steady-rounds.ts';
import { measureStoreCost } from '../bench/store-cost.ts';
import { startDemo } from '../demo/server/start.ts';
import { LensBrowser } from '../harness/browser.ts';
import { ensureBrowsers } from '../harness/find-browser.ts';
import { distPath } from '../harness/paths.ts';
import { command } from '../harness/processes.ts';
import { build, buildBenchApp } from '../harness/targets.ts';

type Part = (stage: Stage) => Promise<void>;

/** Time added to the app. `page` names them all. */
const IN_THE_APP: Record<string, (url: string) => Setting | Promise<Setting>> = {
  closed: closedInChromium,
  open: openInChromium,
  firefox: closedInFirefox,
  node: fromNode,
  legacy: legacyExchange,
};

const PARTS: Record<string, Part> = {
  size: measurePageSize,
  store: measureStoreCost,
  files: measureFiles,
  scaling: measureScaling,
  frames: measureFrames,
  responsiveness: measureResponsiveness,
  soak: measureSoak,
};

/** Parts whose rounds take long, or vary little, have fewer. */
const USUAL_ROUNDS: Record<string, number> = {
  store: 7,
  scaling: 2,
  responsiveness: 3,
};

async function measureInTheApp(names: string[], askedRounds: number | undefined): Promise<void> {
  // Only an isolated page has a clock that is fine enough to time one operation.
  const headers = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
  const isolated = await preview({
    configFile: false,
    build: { outDir: distPath('bench') },
    preview: { host: '127.0.0.1', port: 0, headers },
  });
  try {
    const settings: Setting[] = [];
    for (const [name, settingAt] of Object.entries(IN_THE_APP))
      if (names.includes(name)) settings.push(await settingAt(String(isolated.resolvedUrls?.local[0])));
    const tables = await measureUntilSteady(settings, askedRounds, console.error);
    for (const [index, { title, print }] of settings.entries()) print(title, tables[index] ?? []);
  } finally {
    await isolated.close();
  }
}

await command(async () => {
  const options = { rounds: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const askedRounds = values.rounds === undefined ? undefined : Number(values.rounds);
  if (askedRounds !== undefined && !(Number.isInteger(askedRounds) && askedRounds > 0))
    throw new Error('--rounds takes a whole number from 1 up.');
  const names = [...Object.keys(IN_THE_APP), ...Object.keys(PARTS)];
  const asked = positionals.length
    ? positionals.flatMap((name) => (name === 'page' ? Object.keys(IN_THE_APP) : name))
    : names;
  const unknown = asked.find((name) => !names.includes(name));
  if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${names.join(', ')}.`);

  await ensureBrowsers(['chrome']);
  await build(['chrome', 'package']);
  await buildBenchApp();
  const server = await startDemo({ appDir: distPath('bench') });
  let browser: LensBrowser | undefined;
  try {
    browser = await LensBrowser.launch('chrome');
    const machine = `${cpus().length} cores of ${cpus()[0]?.model}`;
    console.log(`${await browser.puppeteer.version()} on ${machine}.`);
    await measureInTheApp(asked, askedRounds);
    for (const [name, measure] of Object.entries(PARTS)) {
      const rounds = askedRounds ?? USUAL_ROUNDS[name] ?? 1;
      if (asked.includes(name)) await measure({ browser, url: server.url, rounds });
    }
  } finally {
    await browser?.close();
    await server.close();
  }
});

import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { preview } from 'vite';
import { measureFiles } from '../bench/files.ts';
import { measureFrames } from '../bench/frames.ts';
import { measureNodeCost } from '../bench/node-cost.ts';
import {
  measureClosedInChromium,
  measureClosedInFirefox,
  measureLegacyExchange,
  measureOpenInChromium,
} from '../bench/page-cost.ts';
import { measurePageSize } from '../bench/page-size.ts';
import { measureResponsiveness } from '../bench/responsiveness.ts';
import { measureScaling } from '../bench/scaling.ts';
import { measureSoak } from '../bench/soak.ts';
import type { Stage } from '../bench/stage.ts';
import { measureStoreCost } from '../bench/store-cost.ts';
import { startDemo } from '../demo/server/start.ts';
import { LensBrowser } from '../harness/browser.ts';
import { ensureBrowsers } from '../harness/find-browser.ts';
import { distPath } from '../harness/paths.ts';
import { command } from '../harness/processes.ts';
import { build, buildBenchApp } from '../harness/targets.ts';

type Part = (stage: Stage) => Promise<void>;

/** Time added to the app. `page` names them all. */
const IN_THE_APP: Record<string, Part> = {
  closed: measureClosedInChromium,
  open: measureOpenInChromium,
  firefox: measureClosedInFirefox,
  node: measureNodeCost,
  legacy: measureLegacyExchange,
};

const PARTS: Record<string, Part> = {
  size: measurePageSize,
  ...IN_THE_APP,
  store: measureStoreCost,
  files: measureFiles,
  scaling: measureScaling,
  frames: measureFrames,
  responsiveness: measureResponsiveness,
  soak: measureSoak,
};

/** Parts whose rounds take long, or vary little, have fewer. */
const USUAL_ROUNDS: Record<string, number> = {
  closed: 20,
  open: 14,
  firefox: 12,
  node: 10,
  legacy: 3,
  store: 7,
  scaling: 2,
  responsiveness: 3,
};

await command(async () => {
  const options = { rounds: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const askedRounds = values.rounds === undefined ? undefined : Number(values.rounds);
  if (askedRounds !== undefined && !(Number.isInteger(askedRounds) && askedRounds > 0))
    throw new Error('--rounds takes a whole number from 1 up.');
  const asked = positionals.flatMap((name) => (name === 'page' ? Object.keys(IN_THE_APP) : name));
  const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(', ')}.`);

  await ensureBrowsers(['chrome']);
  await build(['chrome', 'package']);
  await buildBenchApp();
  const server = await startDemo({ appDir: distPath('bench') });
  // Only an isolated page has a clock that is fine enough to time one operation.
  const headers = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
  const isolated = await preview({
    configFile: false,
    build: { outDir: distPath('bench') },
    preview: { host: '127.0.0.1', port: 0, headers },
  });
  let browser: LensBrowser | undefined;
  try {
    browser = await LensBrowser.launch('chrome');
    const machine = `${cpus().length} cores of ${cpus()[0]?.model}`;
    console.log(`${await browser.puppeteer.version()} on ${machine}.`);
    for (const [name, measure] of Object.entries(PARTS)) {
      const rounds = askedRounds ?? USUAL_ROUNDS[name] ?? 1;
      const url = name in IN_THE_APP ? String(isolated.resolvedUrls?.local[0]) : server.url;
      if (!asked.length || asked.includes(name)) await measure({ browser, url, rounds });
    }
  } finally {
    await browser?.close();
    await isolated.close();
    await server.close();
  }
});

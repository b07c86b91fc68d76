import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { measureFiles } from '../bench/files.ts';
import { measureFrames } from '../bench/frames.ts';
import { measurePageCost } from '../bench/page-cost.ts';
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

const PARTS: Record<string, (stage: Stage) => Promise<void>> = {
  size: measurePageSize,
  page: measurePageCost,
  store: measureStoreCost,
  files: measureFiles,
  scaling: measureScaling,
  frames: measureFrames,
  responsiveness: measureResponsiveness,
  soak: measureSoak,
};

/** Parts whose rounds take long, or vary little, have fewer. */
const USUAL_ROUNDS: Record<string, number> = { page: 7, store: 7, scaling: 2, responsiveness: 3 };

await command(async () => {
  const options = { rounds: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const askedRounds = values.rounds === undefined ? undefined : Number(values.rounds);
  if (askedRounds !== undefined && !(Number.isInteger(askedRounds) && askedRounds > 0))
    throw new Error('--rounds takes a whole number from 1 up.');
  const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(', ')}.`);

  await ensureBrowsers(['chrome']);
  await build(['chrome', 'package']);
  await buildBenchApp();
  const server = await startDemo({ appDir: distPath('bench') });
  let browser: LensBrowser | undefined;
  try {
    browser = await LensBrowser.launch('chrome');
    const machine = `${cpus().length} cores of ${cpus()[0]?.model}`;
    console.log(`${await browser.puppeteer.version()} on ${machine}.`);
    for (const [name, measure] of Object.entries(PARTS)) {
      const rounds = askedRounds ?? USUAL_ROUNDS[name] ?? 1;
      if (!positionals.length || positionals.includes(name)) await measure({ browser, url: server.url, rounds });
    }
  } finally {
    await browser?.close();
    await server.close();
  }
});

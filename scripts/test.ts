import { rm } from 'node:fs/promises';
import { installApps } from '../e2e/dev-servers.ts';
import { chosenBrowsers } from '../harness/browser.ts';
import { ensureBrowsers } from '../harness/find-browser.ts';
import { BROWSER_NAMES, distPath } from '../harness/paths.ts';
import { command, runTool } from '../harness/processes.ts';
import { build } from '../harness/targets.ts';
import { unzip } from './archive.ts';
import { makeRelease, zipPath } from './release.ts';

const vitest = (project: string, env?: Record<string, string>): Promise<void> =>
  runTool('vitest', ['run', '--project', project], { env });

async function prepareBrowserTests(): Promise<void> {
  await ensureBrowsers(chosenBrowsers());
  await makeRelease();
  await Promise.all([build(['demo', 'fixtures']), installApps()]);
  // The browsers get what a store would: the contents of the zips.
  for (const name of BROWSER_NAMES) {
    await rm(distPath(name), { recursive: true });
    await unzip(zipPath(name), distPath(name));
  }
}

await command(async () => {
  await vitest('unit');
  // The package's tests mostly wait for npm, so the rest is made ready meanwhile.
  await Promise.all([vitest('package'), prepareBrowserTests()]);
  await vitest('e2e', { LENS_NO_BUILD: '1' });
});

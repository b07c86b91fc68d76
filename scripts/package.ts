import { command } from '../harness/processes.ts';
import { makeRelease } from './release.ts';

await command(async () => {
  for (const path of await makeRelease()) console.log(`Wrote ${path}`);
});

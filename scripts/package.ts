import { makeRelease } from './release.ts';
import { command } from './run.ts';

await command(async () => {
  for (const path of await makeRelease()) console.log(`Wrote ${path}`);
});

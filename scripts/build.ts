import { distPath } from '../harness/paths.ts';
import { command } from '../harness/processes.ts';
import { build, TARGETS, type Target } from '../harness/targets.ts';

await command(async () => {
  const asked = process.argv.slice(2) as Target[];
  const unknown = asked.find((target) => !TARGETS.includes(target));
  if (unknown) throw new Error(`Cannot build "${unknown}". Choose from: ${TARGETS.join(', ')}.`);
  // The source archive has no tests, and so no fixtures.
  const targets = asked.length > 0 ? asked : TARGETS.filter((target) => target !== 'fixtures');
  await build(targets);
  for (const target of targets) console.log(`Built ${distPath(target)}`);
});

import { cp, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { artifactPath, BROWSER_NAMES, type BrowserName, distPath, ROOT } from '../harness/paths.ts';
import { runNpm } from '../harness/processes.ts';
import { build } from '../harness/targets.ts';
import packageJson from '../package.json' with { type: 'json' };
import { listFiles, zip } from './archive.ts';

const STEM = `${packageJson.name}-${packageJson.version}`;

export const zipPath = (content: BrowserName | 'source'): string => artifactPath(`${STEM}-${content}.zip`);
const tarballPath = (): string => artifactPath(`${STEM}.tgz`);

/** All that `npm run build` reads. */
export async function sourceFiles(): Promise<string[]> {
  const folders = await Promise.all(
    ['demo', 'harness', 'public', 'scripts', 'src'].map((folder) => listFiles(ROOT, folder)),
  );
  const settings = ['.npmrc', 'manifest.json', 'package-lock.json', 'package.json', 'tsconfig.json'];
  return ['LICENSE', 'README.md', ...settings, 'vite.config.ts', ...folders.flat()];
}

/** Packs from a copy, whose package.json has none of the scripts and tools that only the checkout can use. */
async function packTarball(): Promise<void> {
  const stage = distPath('tarball');
  const { scripts, devDependencies, ...published } = JSON.parse(await readFile(join(ROOT, 'package.json'), 'utf8'));
  await rm(stage, { recursive: true, force: true });
  await cp(distPath('package'), join(stage, 'dist/package'), { recursive: true });
  for (const file of ['LICENSE', 'README.md']) await cp(join(ROOT, file), join(stage, file));
  await writeFile(join(stage, 'package.json'), `${JSON.stringify(published, null, 2)}\n`);
  await runNpm(['pack', '--pack-destination', artifactPath()], { cwd: stage, quiet: true });
  await rm(stage, { recursive: true });
}

/** Builds and writes the four files of a release, and gives their paths. */
export async function makeRelease(): Promise<string[]> {
  await build([...BROWSER_NAMES, 'package']);
  await mkdir(artifactPath(), { recursive: true });
  for (const name of BROWSER_NAMES) await zip(zipPath(name), distPath(name), await listFiles(distPath(name)));
  await zip(zipPath('source'), ROOT, await sourceFiles());
  await packTarball();
  return [...BROWSER_NAMES.map(zipPath), zipPath('source'), tarballPath()];
}

// Builds the npm package into the folder given. npm runs this as `prepack` when it packs the checkout, and as
// `postprepare` when it installs from git. `prepare` would do both, but npm warns everyone who installs a package with it.
import { rm, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { build, type InlineConfig } from 'tsdown';
import { runTool } from '../harness/processes.ts';
import packageJson from '../package.json' with { type: 'json' };
import tsconfig from '../tsconfig.json' with { type: 'json' };

const outDir = resolve(process.argv[2] ?? 'dist/package');

/** The package's entry points are the `paths` of tsconfig.json: `urql-lens/recording` becomes `recording.js`. */
const entry = Object.fromEntries(
  Object.entries(tsconfig.compilerOptions.paths).map(([name, sources]) => [
    name.slice(packageJson.name.length + 1) || 'index',
    sources.join(),
  ]),
);

const shared: InlineConfig = {
  config: false,
  logLevel: 'warn',
  outDir,
  clean: false,
  target: 'es2022',
  dts: false,
  hash: false,
  report: false,
  checks: { pluginTimings: false },
  // Dependencies and peers stay imports; everything else is bundled.
  deps: { onlyBundle: false },
};

/** The script that the Playwright fixture adds to each frame, as one text with no imports. */
async function buildPageScript(): Promise<string> {
  const [bundle] = await build({
    ...shared,
    entry: 'src/playwright/page-script.ts',
    format: 'iife',
    platform: 'browser',
    write: false,
    minify: true,
    define: { 'process.env.NODE_ENV': '"development"' },
    deps: { onlyBundle: false, alwaysBundle: () => true },
  });
  const chunk = bundle?.chunks.find((one) => one.type === 'chunk');
  if (!chunk) throw new Error('The page script was not built.');
  return chunk.code;
}

const buildLibrary = async (): Promise<unknown> =>
  build({
    ...shared,
    entry,
    format: ['esm', 'cjs'],
    // Unlike 'browser', this leaves process.env.NODE_ENV for the app's bundler to replace.
    platform: 'neutral',
    dts: true,
    define: { PAGE_SCRIPT: JSON.stringify(await buildPageScript()) },
    inputOptions: { resolve: { mainFields: ['module', 'main'] } },
    deps: { onlyBundle: false, neverBundle: [/^node:/] },
  });

/** The command carries its own libraries, so that an app which installs the package gains none of them. */
const buildCommand = (): Promise<unknown> =>
  build({
    ...shared,
    entry: { cli: 'src/cli/main.ts' },
    format: 'esm',
    platform: 'node',
    fixedExtension: false,
    // `ws` uses these two if they happen to be installed.
    deps: { onlyBundle: false, neverBundle: ['bufferutil', 'utf-8-validate'] },
  });

/** Metro leaves out a `require` in a branch that cannot run, and nothing else. So each entry starts with that branch. */
async function buildForMetro(): Promise<void> {
  await build({
    ...shared,
    entry: { 'production.native': 'src/native/production.ts' },
    format: 'cjs',
    platform: 'neutral',
    minify: true,
    define: { 'process.env.NODE_ENV': '"production"' },
    treeshake: { moduleSideEffects: false },
    inputOptions: { resolve: { mainFields: ['module', 'main'] } },
  });
  for (const name of ['index', 'graphcache', 'viewer']) {
    const choice = `process.env.NODE_ENV === 'production' ? require('./production.native.cjs') : require('./${name}.cjs')`;
    await writeFile(resolve(outDir, `${name}.native.cjs`), `module.exports = ${choice};\n`);
  }
}

const buildViewerPage = (): Promise<void> =>
  runTool('vite', ['build', '--config', 'src/viewer-page/vite.config.ts', '--outDir', resolve(outDir, 'viewer-page')], {
    env: { NODE_ENV: 'production' },
    quiet: true,
  });

await rm(outDir, { recursive: true, force: true });
await Promise.all([buildLibrary(), buildCommand(), buildForMetro(), buildViewerPage()]);

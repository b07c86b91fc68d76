// Builds the npm package into the folder given. npm runs this when it packs the checkout or installs it from git.
import { build } from 'tsdown';
import packageJson from '../package.json' with { type: 'json' };
import tsconfig from '../tsconfig.json' with { type: 'json' };

/** The package's entry points are the `paths` of tsconfig.json: `urql-lens/recording` becomes `recording.js`. */
const entry = Object.fromEntries(
  Object.entries(tsconfig.compilerOptions.paths).map(([name, sources]) => [
    name.slice(packageJson.name.length + 1) || 'index',
    sources.join(),
  ]),
);

await build({
  config: false,
  logLevel: 'warn',
  entry,
  outDir: process.argv[2],
  format: ['esm', 'cjs'],
  // Unlike 'browser', this leaves process.env.NODE_ENV for the app's bundler to replace.
  platform: 'neutral',
  target: 'es2022',
  dts: true,
  hash: false,
  report: false,
  checks: { pluginTimings: false },
  inputOptions: { resolve: { mainFields: ['module', 'main'] } },
  // Dependencies and peers stay imports; everything else is bundled.
  deps: { onlyBundle: false },
});

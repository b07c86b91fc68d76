import { defineConfig } from 'tsdown';
import packageJson from './package.json' with { type: 'json' };
import tsconfig from './tsconfig.json' with { type: 'json' };

/** The package's entry points are the `paths` of tsconfig.json: `urql-lens/recording` becomes `recording.js`. */
const entry = Object.fromEntries(
  Object.entries(tsconfig.compilerOptions.paths).map(([name, sources]) => [
    name.slice(packageJson.name.length + 1) || 'index',
    sources.join(),
  ]),
);

export default defineConfig({
  entry,
  outDir: 'dist/package',
  format: ['esm', 'cjs'],
  // Unlike 'browser', this leaves process.env.NODE_ENV for the app's bundler to replace.
  platform: 'neutral',
  target: 'es2020',
  dts: true,
  hash: false,
  report: false,
  inputOptions: { resolve: { mainFields: ['module', 'main'] } },
  // Dependencies and peers stay imports; everything else is bundled.
  deps: { onlyBundle: false },
});

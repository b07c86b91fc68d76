import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { distPath } from '../harness/paths.ts';

// A development build around the built package, which is what an app installs.
export default defineConfig({
  root: fileURLToPath(new URL('app', import.meta.url)),
  resolve: {
    alias: {
      'urql-lens/graphcache': distPath('package', 'graphcache.js'),
      'urql-lens': distPath('package', 'index.js'),
    },
    dedupe: ['wonka', '@urql/core'],
  },
  build: { outDir: distPath('bench'), emptyOutDir: true, minify: false, reportCompressedSize: false },
});

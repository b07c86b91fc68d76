import { sveltekit } from '@sveltejs/kit/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [sveltekit()],
  // The test runs a copy of this folder, two levels below the installed packages.
  server: { fs: { allow: ['../..'] } },
  // Found late, these would make Vite reload the page in the middle of a test.
  optimizeDeps: { include: ['@urql/core', 'urql-lens', 'urql-lens/viewer'] },
});

import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { tsconfigPaths: true },
  test: {
    projects: [{ extends: true, test: { name: 'unit', include: ['test/**/*.test.ts'], testTimeout: 30_000 } }],
  },
});

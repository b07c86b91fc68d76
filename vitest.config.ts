import { defineConfig } from 'vitest/config';

const PACKAGE_TEST = 'test/package.test.ts';

export default defineConfig({
  resolve: { tsconfigPaths: true },
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          maxWorkers: 2,
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: [PACKAGE_TEST, '**/node_modules/**'],
          testTimeout: 30_000,
        },
      },
      {
        extends: true,
        test: { name: 'package', include: [PACKAGE_TEST], testTimeout: 120_000, hookTimeout: 600_000 },
      },
      {
        extends: true,
        test: {
          name: 'e2e',
          include: ['e2e/*.test.ts'],
          globalSetup: 'e2e/global-setup.ts',
          // One browser leaves a quarter of two cores idle, and a second fills it.
          maxWorkers: 2,
          // A worker runs its files in one process, so that they can share browsers.
          isolate: false,
          testTimeout: 180_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
});

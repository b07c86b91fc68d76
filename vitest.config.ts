import { defineConfig } from 'vitest/config';

const PACKAGE_TEST = 'test/package.test.ts';

export default defineConfig({
  resolve: { tsconfigPaths: true },
  test: {
    // Much of a browser test is waiting, so two files at a time fill two cores. More would only slow each other.
    maxWorkers: 2,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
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
          testTimeout: 180_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
});

import { cp, mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ensureBrowsers, findBrowser } from '../../harness/find-browser.ts';
import { ROOT } from '../../harness/paths.ts';
import { serveApp } from '../playwright/serve-app.ts';
import { startServer } from '../support/server';
import { run, sh, urqlLens } from './shell.ts';

const TYPED_SPEC = `
  import { expect, test } from 'urql-lens/playwright';
  test.use({ lensOptions: { redact: [/email/], detect: false } });
  test('is typed', async ({ page, lens }) => {
    await page.goto('/');
    expect((await lens.analyze()).runs[0].requests.toFixed()).toBe('1');
    // @ts-expect-error
    (await lens.analyze()).noSuchField;
  });
`;

/** Runs the specs of test/playwright with Playwright's own runner, in an app that has installed the package. */
export function testFixture(installed, { isThorough }) {
  describe('the Playwright fixture', () => {
    let folder: string;
    let server: Awaited<ReturnType<typeof startServer>>;
    let site: Awaited<ReturnType<typeof serveApp>>;
    let results = [];

    beforeAll(async () => {
      await ensureBrowsers(['chrome']);
      folder = join(installed(), 'specs');
      await cp(join(ROOT, 'test/playwright'), folder, { recursive: true });
      await mkdir(join(installed(), 'node_modules/@playwright'), { recursive: true });
      const playwright = 'node_modules/@playwright/test';
      await symlink(join(ROOT, playwright), join(installed(), playwright), 'junction');
      server = await startServer();
      site = await serveApp(join(folder, 'app.js'), server.url);

      const chosen = isThorough ? [] : ['--grep', 'explains a refetch|fails without'];
      const { stdout, stderr } = await run(
        folder,
        process.execPath,
        [join(ROOT, playwright, 'cli.js'), 'test', '--reporter=json', ...chosen],
        { ...site.env, BROWSER_PATH: findBrowser('chrome') },
      );
      if (!stdout.startsWith('{')) throw new Error(stdout + stderr);
      const { suites, errors } = JSON.parse(stdout);
      if (errors.length) throw new Error(errors.map(({ message }) => message).join('\n'));
      const specsOf = (suite) => [...suite.specs, ...(suite.suites ?? []).flatMap(specsOf)];
      results = suites.flatMap(specsOf).map(({ title, file, tests }) => ({ title, file, ...tests[0].results[0] }));
    });

    afterAll(async () => {
      site?.close();
      await server?.close();
    });

    test('passes its specs, and attaches nothing to them', () => {
      const passing = results.filter(({ file }) => file === 'lens.spec.mjs');
      expect(passing.flatMap(({ title, errors }) => errors.map(({ message }) => `${title}\n${message}`))).toEqual([]);
      expect(passing.map(({ status, attachments }) => [status, attachments])).toEqual(
        Array(isThorough ? 10 : 2).fill(['passed', []]),
      );
    });

    test('attaches a masked recording and its report to a test that fails', async () => {
      const { errors, attachments } = results.find(({ file }) => file === 'failing.spec.js');
      expect(errors).toHaveLength(1);
      const read = (name) => readFile(attachments.find((attachment) => attachment.name === name).path, 'utf8');
      const [recording, report] = await Promise.all(['urql-lens-recording.json', 'urql-lens-report.txt'].map(read));
      expect(report).toMatch(/Q Echo +1 /);
      expect(recording + report).not.toMatch(/made-up/);
      const suggested = /npx urql-lens (report) ['"]?(\S+?)['"]? (--run) (\d+)/.exec(report).slice(1);
      suggested[1] = join(folder, suggested[1]);
      expect((await urqlLens(installed(), ...suggested)).stdout).toMatch(/^Run #\d: query/);
    });

    test.runIf(isThorough)('has types for both formats', async () => {
      const files = ['spec.mts', 'spec.cts'];
      for (const file of files) await writeFile(join(installed(), file), TYPED_SPEC);
      const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
      const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'node16'];
      expect(await sh(installed(), process.execPath, tsc, ...flags, ...files)).toBe('');
    });
  });
}

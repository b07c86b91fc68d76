import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../harness/paths.ts';
import packageJson from '../../package.json' with { type: 'json' };
import { analyze } from '../../src/recording';
import { serverForTest } from '../support/app';
import { sh, startInstalledViewer, urqlLens } from './shell.ts';

const KEPT_FILE = join(ROOT, 'test/recordings/version-1.json');

const script = (api, viewer) => `
  const { Client, fetchExchange } = require('@urql/core');
  require('urql-lens/viewer').connectViewer({ url: '${viewer}' });
  const fetchOptions = { headers: { authorization: 'Bearer made-up-in-a-script' } };
  const exchanges = [require('urql-lens').devtoolsExchange, fetchExchange];
  new Client({ url: '${api}', fetchOptions, exchanges }).query('query Me { me { name } }', {}).toPromise();
`;

export function testCommand(installed) {
  test('has a command that npm finds, and that reports on a file', async () => {
    const npx = (...args) => sh(installed(), 'npm', 'exec', '--no', '--offline', '--', 'urql-lens', ...args);
    expect(await npx('--version')).toBe(packageJson.version);
    expect(await npx('report', KEPT_FILE)).toMatch(/^urql Lens report.*\nDocuments\n.*\nCauses\n/s);
  });

  test('serves the viewer, to which a script reports, and reports on that', async () => {
    const app = installed();
    const server = await serverForTest();
    const viewer = await startInstalledViewer(app);
    const page = await (await fetch(viewer.origin)).text();
    const code = await fetch(new URL(/<script[^>]+src="([^"]+)"/.exec(page)[1], viewer.origin));
    expect([code.status, code.headers.get('content-type')]).toEqual([200, expect.stringContaining('javascript')]);

    await writeFile(join(app, 'reports.cjs'), script(server.url, viewer.origin));
    await sh(app, process.execPath, '--no-experimental-require-module', 'reports.cjs');
    const runs = async () => (await viewer.analysis()).runs.map(({ name, state, requests }) => [name, state, requests]);
    await expect.poll(runs, { timeout: 30_000 }).toEqual([['Me', 'data', 1]]);

    const token = viewer.address.split('token=')[1];
    const { stdout: short } = await urqlLens(app, 'report', viewer.address);
    const { stdout: full } = await urqlLens(app, 'report', viewer.address.replace('http://', ''), '--run', '1');
    expect(short).toContain('report ADDRESS --run 1');
    expect(full).toContain('"name": "Ada"');
    for (const secret of [token, 'made-up-in-a-script']) expect(short + full).not.toContain(secret);

    const refusal = (pattern) => ({ code: 2, stdout: '', stderr: expect.stringMatching(pattern) });
    expect(await urqlLens(app, 'report', viewer.origin)).toEqual(refusal(/token/));
    expect(await urqlLens(app, '--port', new URL(viewer.origin).port)).toEqual(refusal(/in use.*--port/s));
    expect(await viewer.stop()).toBe(process.platform === 'win32' ? null : 0);
  });

  test('opens a file in the viewer, and refuses what is no recording', async () => {
    const viewer = await startInstalledViewer(installed(), KEPT_FILE);
    const { runs } = analyze(await readFile(KEPT_FILE));
    expect((await viewer.analysis()).runs.map(({ name }) => name ?? '')).toEqual(runs.map(({ name }) => name ?? ''));
    expect(await urqlLens(installed(), 'package.json', '--port', '0')).toEqual({
      code: 2,
      stdout: '',
      stderr: 'urql-lens: package.json: This file is JSON, but not an urql Lens recording.\n',
    });
  });
}

import { cp, readFile, realpath } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { hasHermes, installNativeTools, NATIVE, startDevice } from '../native/device.ts';
import { serverForTest } from '../support/app';
import { run, startInstalledViewer, urqlLens } from './shell.ts';

const PATIENT = { timeout: 30_000 };

/** Bundles test/native/app.js with Metro, in an app that has installed the package, and runs it in Hermes. */
export function testReactNative(installed) {
  describe.runIf(hasHermes)('in React Native', () => {
    const bundles = {};

    beforeAll(async () => {
      await installNativeTools();
      const app = await realpath(installed());
      for (const file of ['app.js', 'globals.js']) await cp(join(NATIVE, file), join(app, file));
      const bundle = async (mode) => {
        const out = join(app, `${mode}.bundle.js`);
        const args = [join(NATIVE, 'bundle.cjs'), app, 'app.js', out, mode];
        const { code, stderr } = await run(app, process.execPath, args, { NODE_ENV: mode });
        if (code) throw new Error(stderr);
        bundles[mode] = await readFile(out, 'utf8');
      };
      await Promise.all(['development', 'production'].map(bundle));
    });

    async function launch(bundle, flags) {
      const server = await serverForTest();
      const viewer = await startInstalledViewer(installed());
      const device = startDevice(bundle, { api: server.url, viewer: viewer.origin }, flags);
      onTestFinished(device.stop);
      await expect.poll(() => device.logs, PATIENT).toEqual(['log: Hello, Ada']);
      return { server, viewer, device };
    }

    test.each([
      ['with microtasks and WeakRef', ['-Xmicrotask-queue']],
      ['without them', []],
    ])('reports to the viewer from Hermes, %s', async (_, flags) => {
      const { server, viewer, device } = await launch(bundles.development, flags);
      const runs = async () =>
        (await viewer.analysis()).runs.map(({ name, cause, state, requests }) => [name, cause.type, state, requests]);
      await expect.poll(runs, PATIENT).toEqual([
        ['Todos', 'app', 'data', 1],
        ['Toggle', 'app', 'data', 1],
        ['Todos', 'invalidation', 'data', 1],
        ['Todos', 'app', 'data', 1],
        ['Toggle', 'app', 'data', 1],
        ['Todos', 'cache-update', 'data', 0],
        ['Me', 'app', 'data', 1],
      ]);
      expect(server.requests).toBe(6);
      expect(await viewer.analysis()).toMatchObject({ findings: [], dropped: 0 });
      const { stdout } = await urqlLens(installed(), 'report', viewer.address, '--run', '1');
      expect(stdout).toContain('200 OK');
      expect(stdout).toContain('toggleAndWatch');
      expect(stdout).not.toContain('made-up-on-a-phone');
      expect(device.logs).toEqual(['log: Hello, Ada']);
    });

    test('leaves the hook and the socket out of a release, which runs as before', async () => {
      for (const trace of ['urql-lens:page', 'captureStackTrace', 'graphcacheWrite', '7875']) {
        expect(bundles.development).toContain(trace);
        expect(bundles.production.includes(trace), trace).toBe(false);
      }
      const { server, device } = await launch(bundles.production);
      expect([server.requests, device.sockets.size]).toEqual([6, 0]);
    });

    test('gives a release every export that development has, in under 1 kB', async () => {
      const require = createRequire(join(installed(), 'node_modules/urql-lens/dist/package/'));
      const exported = ['index', 'graphcache', 'viewer'].flatMap((name) => Object.keys(require(`./${name}.cjs`)));
      expect(Object.keys(require('./production.native.cjs')).sort()).toEqual(exported.sort());
      expect((await readFile(require.resolve('./production.native.cjs'))).length).toBeLessThan(1000);
    });
  });
}

import { cp, mkdtemp, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { type Demo, startDemo } from '../demo/server/start.ts';
import { ROOT } from '../harness/paths.ts';
import packageJson from '../package.json' with { type: 'json' };
import { sourceFiles } from '../scripts/release.ts';
import { testCommand } from './package/command.ts';
import { testFixture } from './package/fixture.ts';
import { testReactNative } from './package/react-native.ts';
import { run, sh } from './package/shell.ts';

let workspace: string;
let checkout: string;
let demo: Demo;

beforeAll(async () => {
  workspace = await mkdtemp(join(tmpdir(), 'urql-lens-package-'));
  checkout = join(workspace, 'checkout');
  for (const file of await sourceFiles()) await cp(join(ROOT, file), join(checkout, file));
  await sh(checkout, 'git', 'init');
  await sh(checkout, 'git', 'add', '.');
  const settings = ['user.name=test', 'user.email=test@localhost', 'commit.gpgsign=false'].flatMap((one) => [
    '-c',
    one,
  ]);
  await sh(checkout, 'git', ...settings, 'commit', '--no-verify', '-m', 'Snapshot');
  demo = await startDemo({ appDir: workspace });
});

afterAll(async () => {
  await demo?.close();
  await rm(workspace, { recursive: true, force: true });
});

const sources = {
  async 'npm pack'() {
    await symlink(join(ROOT, 'node_modules'), join(checkout, 'node_modules'), 'junction');
    await sh(checkout, 'npm', 'pack', '--pack-destination', workspace);
    return join(workspace, `urql-lens-${packageJson.version}.tgz`);
  },
  'a git URL': async () => `git+${pathToFileURL(checkout)}`,
};

const IMPORTS = [
  ['{ Client, cacheExchange, fetchExchange }', '@urql/core'],
  ['{ cacheExchange as graphcache }', '@urql/exchange-graphcache'],
  ['{ attachDevtools, createDevtoolsExchange, devtoolsExchange }', 'urql-lens'],
  ['{ withDevtools }', 'urql-lens/graphcache'],
  ['{ analyze, createRecorder }', 'urql-lens/recording'],
];
const asImports = IMPORTS.map(([names, from]) => `import ${names} from '${from}';`).join('\n');
const asRequires = IMPORTS.map(([names, from]) => `const ${names.replace(' as ', ': ')} = require('${from}');`).join(
  '\n',
);

const program = () => `
  const url = '${demo.url}graphql';
  const query = 'query Stats { stats { id total } }';
  async function main() {
    const recorder = createRecorder();
    const recorded = new Client({ url, exchanges: [recorder.exchange, cacheExchange, fetchExchange] });
    await recorded.query(query, {});
    await recorded.query(query, {});
    const runs = analyze(recorder.save()).runs.map((run) => [run.name, run.cache, run.requests]);

    const totals = [];
    for (const exchange of [devtoolsExchange, createDevtoolsExchange({ name: 'admin' })]) {
      const client = new Client({ url, exchanges: [exchange, fetchExchange] });
      const detach = attachDevtools(client);
      totals.push((await client.query(query, {})).data.stats.total);
      detach();
    }

    const normalised = withDevtools(graphcache)({ keys: { Stats: (stats) => 'of-' + stats.total } });
    await new Client({ url, exchanges: [recorder.exchange, normalised, fetchExchange] }).query(query, {});
    console.log(JSON.stringify({ runs, totals, hasCustomKey: recorder.save().includes('of-3') }));
  }
  main();
`;

describe.each(Object.keys(sources))('installed from %s', (source) => {
  let app: string;
  let installOutput: string;

  beforeAll(async () => {
    app = await mkdtemp(join(workspace, 'app-'));
    await writeFile(join(app, 'package.json'), '{ "private": true }');
    const urql = ['@urql/core', '@urql/exchange-graphcache'].map(
      (name) => `${name}@${packageJson.devDependencies[name].replace('^', '')}`,
    );
    const flags = ['--prefer-offline', '--no-audit', '--no-fund', '--loglevel=warn'];
    const { code, stdout, stderr } = await run(app, 'npm', ['install', ...flags, ...urql, await sources[source]()]);
    installOutput = stdout + stderr;
    if (code) throw new Error(installOutput);
  });

  test('has no script that npm runs, or warns about, on installing it', async () => {
    const { scripts } = JSON.parse(await readFile(join(app, 'node_modules/urql-lens/package.json'), 'utf8'));
    expect(Object.keys(scripts).filter((name) => /^((pre|post)?install|prepare)$/.test(name))).toEqual([]);
    expect(installOutput).not.toMatch(/install.scripts|prepare/);
  });

  test('brings no React and none of the libraries of the panel', async () => {
    const { packages } = JSON.parse(await readFile(join(app, 'package-lock.json'), 'utf8'));
    const names = Object.keys(packages).flatMap((path) => (path ? [path.replace('node_modules/', '')] : []));
    expect(names.sort()).toEqual([
      '@0no-co/graphql.web',
      '@urql/core',
      '@urql/exchange-graphcache',
      'urql-lens',
      'wonka',
    ]);
    expect(await readdir(join(app, 'node_modules/urql-lens/dist'))).toEqual(['package']);
  });

  test.runIf(source === 'npm pack')('shares one core with all five bindings, with no peer conflict', async () => {
    const project = await mkdtemp(join(workspace, 'bindings-'));
    await writeFile(join(project, 'package.json'), '{ "private": true }');
    const bindings = ['urql', '@urql/preact', '@urql/vue', '@urql/svelte', '@urql/solid'].map(
      (name) => `${name}@${packageJson.devDependencies[name].replace('^', '')}`,
    );
    const flags = ['--package-lock-only', '--strict-peer-deps', '--prefer-offline', '--no-audit', '--no-fund'];
    await sh(project, 'npm', 'install', ...flags, ...bindings, join(workspace, `urql-lens-${packageJson.version}.tgz`));
    const { packages } = JSON.parse(await readFile(join(project, 'package-lock.json'), 'utf8'));
    expect(Object.keys(packages).filter((path) => /(@urql\/core|urql-lens|wonka)$/.test(path))).toEqual([
      'node_modules/@urql/core',
      'node_modules/urql-lens',
      'node_modules/wonka',
    ]);
  });

  test.each([
    ['ESM', 'main.mjs', asImports],
    ['CommonJS', 'main.cjs', asRequires],
  ])('records a real client from %s, and lets Node exit', async (_format, file, imports) => {
    await writeFile(join(app, file), imports + program());
    // Without this flag, newer Nodes would let `require` load the ESM build.
    expect(JSON.parse(await sh(app, process.execPath, '--no-experimental-require-module', file))).toEqual({
      runs: [
        ['Stats', 'miss', 1],
        ['Stats', 'hit', 0],
      ],
      totals: [3, 3],
      hasCustomKey: true,
    });
  });

  test('has types for both formats', async () => {
    const misuse = `
      // @ts-expect-error
      createDevtoolsExchange({ name: 1 });
      // @ts-expect-error
      analyze('').runs[0].noSuchField;
      // @ts-expect-error
      withDevtools(graphcache)({ keys: 1 });
    `;
    const files = ['typed.mts', 'typed.cts'];
    for (const file of files) await writeFile(join(app, file), asImports + program() + misuse);
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    expect(await sh(app, process.execPath, tsc, '--noEmit', '--strict', '--module', 'node16', ...files)).toBe('');
  });

  test("is left out of an app's production bundle", async () => {
    const entry = join(app, 'bundled.mjs');
    await writeFile(
      entry,
      "export { devtoolsExchange } from 'urql-lens'; export { withDevtools } from 'urql-lens/graphcache';",
    );
    const bundle = async (mode) => {
      const [{ output }] = await build({
        root: app,
        configFile: false,
        logLevel: 'error',
        define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
        build: { write: false, lib: { entry, formats: ['es'] } },
      });
      return output[0].code;
    };
    const development = await bundle('development');
    expect(development).toContain('subscribeToDebugTarget');
    expect(development).toContain('inspectFields');
    expect(development).not.toContain('refetch-loop');
    const production = await bundle('production');
    expect(production).not.toContain('subscribeToDebugTarget');
    expect(production.length).toBeLessThan(1000);
  });

  const installed = () => app;
  testCommand(installed);
  testFixture(installed, { isThorough: source === 'npm pack' });
  if (source === 'npm pack') testReactNative(installed);
});

import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { afterAll, describe, expect, test } from 'vitest';

// Inside the checkout, so that the programs find urql.
mkdirSync('node_modules/.cache', { recursive: true });
const folder = mkdtempSync(resolve('node_modules/.cache/environments-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const HOOK = JSON.stringify(resolve('src/client-hook/index.ts'));

async function bundle(source, { mode, external = ['wonka', '@urql/core'] } = {}) {
  const input = join(folder, 'entry.js');
  writeFileSync(input, source);
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'silent',
    define: mode && { 'process.env.NODE_ENV': JSON.stringify(mode) },
    build: {
      write: false,
      lib: { entry: input, formats: ['es'] },
      rolldownOptions: { external, output: { minify: true } },
    },
  });
  return output[0].code;
}

/** Runs a program to its own end: a timer or handle left open would make this time out. */
async function run(program, options) {
  const path = join(folder, 'program.mjs');
  writeFileSync(path, await bundle(program, options));
  return execFileSync(process.execPath, ['--expose-gc', path], {
    encoding: 'utf8',
    timeout: 20_000,
    env: { ...process.env, NODE_ENV: 'development' },
  }).trim();
}

const app = (exchange) => `
  import { Client, cacheExchange, makeResult } from '@urql/core';
  import { filter, map } from 'wonka';
  import * as lens from ${HOOK};
  const answer = () => (operations) => map((op) => makeResult(op, { data: { a: 1 } }))(filter((op) => op.kind !== 'teardown')(operations));
  const create = () => new Client({ url: '/', exchanges: [${exchange}, cacheExchange, answer] });
  const page = () => {
    globalThis.window = new EventTarget();
    const said = [];
    window.addEventListener('urql-lens:page', ({ detail }) => said.push(JSON.parse(detail.split('\\n')[0])));
    return said;
  };`;

test.each([
  ['no window', ''],
  ['an empty window', 'globalThis.window = {};'],
  ['a window that only listens', 'globalThis.window = { addEventListener() {} };'],
  ['a null window', 'globalThis.window = null;'],
  ['a whole window', 'page();'],
])('with %s, operations pass and Node exits', async (_, setUp) => {
  const program = `${app('lens.devtoolsExchange')} ${setUp}
    const client = create();
    lens.attachDevtools(client)();
    console.log((await client.query('{ a }', {})).data.a);`;
  expect(await run(program)).toBe('1');
});

test.each(['exchange', 'attach'])('a recorder works by %s without the built-ins that Hermes lacks', async (mode) => {
  const program = `${app(mode === 'exchange' ? 'recorder.exchange' : '({ forward }) => forward')}
    import { createRecorder } from ${JSON.stringify(resolve('src/recording/recorder.ts'))};
    const { log } = console;
    globalThis.window = globalThis;
    for (const name of ['WeakRef', 'FinalizationRegistry', 'crypto', 'structuredClone']) delete globalThis[name];
    for (const name of ['at', 'findLast', 'findLastIndex', 'toSorted']) delete Array.prototype[name];
    delete Object.hasOwn;
    console.warn = log;
    const recorder = createRecorder({ redact: ['secret'] });
    const client = create();
    recorder.attach(client);
    for (const requestPolicy of ['cache-first', 'cache-and-network']) {
      await client.query('{ a }', { secret: 'hush', accessToken: 'hush' }, { requestPolicy, at: new Map() });
    }
    const file = recorder.save();
    log(JSON.parse(file).events.filter(({ type }) => type === 'result').length, file.includes('hush'));`;
  expect(await run(program)).toBe('3 false');
});

test('with no process, the exchange is the rest of the chain', async () => {
  const program = `import { devtoolsExchange } from ${HOOK};
    const { log } = console;
    const forward = () => {};
    const kept = process;
    delete globalThis.process;
    const exchange = devtoolsExchange({ forward });
    globalThis.process = kept;
    log(exchange === forward);`;
  expect(await run(program)).toBe('true');
});

test('the log keeps no client alive, and still has what it did', async () => {
  const program = `${app('lens.devtoolsExchange')}
    const said = page();
    const use = async () => {
      const client = create();
      await client.query('{ a }', {});
      return new WeakRef(client);
    };
    const reference = await use();
    await new Promise(setImmediate);
    gc();
    window.dispatchEvent(new CustomEvent('urql-lens:panel', { detail: '{"type":"read","after":0,"follows":0}' }));
    window.dispatchEvent(new Event('pagehide'));
    console.log(reference.deref(), said.at(-1).events.map((event) => event.type).join());`;
  expect(await run(program)).toBe('undefined client,operation,result,teardown');
});

const USES_ALL = `export { devtoolsExchange, createDevtoolsExchange, attachDevtools } from ${HOOK};`;

test('a development build of the hook does not grow past 16 kB', async () => {
  expect(gzipSync(await bundle(USES_ALL, { mode: 'development' })).length).toBeLessThan(16_000);
});

describe('a production build', () => {
  test('holds at most 300 bytes of the hook', async () => {
    const code = await bundle(USES_ALL, { mode: 'production' });
    expect(code).not.toContain('urql-lens:');
    expect(gzipSync(code).length).toBeLessThanOrEqual(300);
  });

  test.each([
    ['stays silent', 'lens.devtoolsExchange', '1 false'],
    ['records when the app opts in', 'lens.createDevtoolsExchange({ production: lens.keepInProduction })', '1 true'],
  ])('%s', async (_, exchange, output) => {
    const program = `${app(exchange)}
      const said = page();
      console.log((await create().query('{ a }', {})).data.a, said.length > 0);`;
    expect(await run(program, { mode: 'production', external: [] })).toBe(output);
  });
});

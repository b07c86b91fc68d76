import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { build } from 'vite';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { Session } from '../../src/model/session';
import { tokenIn } from '../../src/protocol/viewer';
import { analyze } from '../../src/recording';
import { readRecording } from '../../src/recording/read-file';
import { ViewerReader } from '../../src/viewer-page/viewer-reader';
import { startViewer } from '../../src/viewer-server';
import { fetchRecording } from '../../src/viewer-server/fetch-recording';
import { until } from './app';

/** Inside the checkout, so that programs in it find urql. */
export function folderForTest() {
  mkdirSync('node_modules/.cache', { recursive: true });
  const folder = mkdtempSync(resolve('node_modules/.cache/viewer-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The real server on a free port of loopback, with a stand-in for its page. */
export async function viewerForTest(options = {}) {
  const pageDir = folderForTest();
  writeFileSync(join(pageDir, 'index.html'), '<title>Viewer</title>');
  const notices = [];
  const viewer = await startViewer({ pageDir, port: 0, onNotice: (line) => notices.push(line), ...options });
  onTestFinished(viewer.close);
  const { origin, host, port } = new URL(viewer.address);
  return {
    ...viewer,
    notices,
    pageDir,
    origin,
    socketOrigin: `ws://${host}`,
    port: Number(port),
    token: tokenIn(viewer.address),
    events: async () => readRecording(await fetchRecording(viewer.address)).events,
    analysis: async () => analyze(await fetchRecording(viewer.address)),
  };
}

/** Holds a port on which no viewer runs yet, and notes the time of each attempt to connect. */
export async function portWithoutViewer(onSocket = (socket) => socket.destroy()) {
  const attempts = [];
  const sockets = [];
  const server = createServer((socket) => {
    attempts.push(performance.now());
    sockets.push(socket.on('error', () => {}));
    onSocket(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const release = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise((done) => server.close(done));
  };
  onTestFinished(release);
  return { port, url: `http://127.0.0.1:${port}`, attempts, release };
}

/** The reader of the viewer's page, on a real socket. */
export async function openPage(viewer) {
  const socket = new WebSocket(`${viewer.socketOrigin}/panel?token=${viewer.token}`);
  onTestFinished(() => socket.terminate());
  const session = new Session();
  const reader = new ViewerReader((text) => socket.send(text), {
    onEvent: (event) => session.add(event),
    onBadMessage() {
      throw new Error('The page could not read a message from the viewer.');
    },
    onLogs() {},
  });
  socket.on('message', (data) => reader.receive(String(data)));
  await once(socket, 'open');
  reader.connectionOpened();
  return { session, reader, close: () => socket.close() };
}

const ENTRIES = `
  export * from ${JSON.stringify(resolve('src/client-hook/index.ts'))};
  export * from ${JSON.stringify(resolve('src/viewer/index.ts'))};`;

export async function bundle(source, mode?) {
  const entry = join(folderForTest(), 'entry.js');
  writeFileSync(entry, source);
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'silent',
    define: mode && { 'process.env.NODE_ENV': JSON.stringify(mode) },
    build: {
      write: false,
      lib: { entry, formats: ['es'] },
      rolldownOptions: { external: ['wonka', '@urql/core'], output: { minify: !!mode } },
    },
  });
  return output[0].code;
}

let library;

/**
 * Runs a program in a Node of its own. It can import the package as `./lens.mjs`, and a second copy as `./copy.mjs`.
 * `local()` makes a client that needs no server. `await told()` waits for the test's `tell()`.
 */
export async function startProgram(body, { env, flags = [] } = {}) {
  library ??= await bundle(ENTRIES);
  const folder = folderForTest();
  for (const name of ['lens.mjs', 'copy.mjs']) writeFileSync(join(folder, name), library);
  const program = `
    import { Client, cacheExchange, fetchExchange, makeResult } from '@urql/core';
    import { filter, map } from 'wonka';
    import { attachDevtools, connectViewer, createDevtoolsExchange, devtoolsExchange } from './lens.mjs';
    const answer = () => (operations) =>
      map((op) => makeResult(op, { data: { n: op.variables.n } }))(filter((op) => op.kind !== 'teardown')(operations));
    const local = (first = devtoolsExchange) => new Client({ url: '/', exchanges: [first, answer].filter(Boolean) });
    const count = (client, n) => client.query('query Count($n: Int) { n(n: $n) }', { n }).toPromise();
    const told = () => new Promise((resolve) => process.stdin.ref().once('data', () => resolve(process.stdin.unref())));
    ${body}`;
  writeFileSync(join(folder, 'script.mjs'), program);
  const child = spawn(process.execPath, [...flags, join(folder, 'script.mjs')], {
    env: { ...process.env, NODE_ENV: 'development', NO_COLOR: '1', ...env },
  });
  onTestFinished(() => child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  return {
    child,
    ended: once(child, 'close').then(([code]) => ({ code, output: output.trim() })),
    said: (text) => until(() => output.includes(text)),
    tell: () => child.stdin.write('\n'),
  };
}

export const runProgram = async (body, options?) => (await startProgram(body, options)).ended;

import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import WebSocket from 'ws';
import { ROOT } from '../../harness/paths.ts';
import { runNpm } from '../../harness/processes.ts';

export const NATIVE = join(ROOT, 'test/native');

const BUILDS = {
  'linux x64': 'linux64-bin',
  'darwin x64': 'osx-bin',
  'darwin arm64': 'osx-bin',
  'win32 x64': 'win64-bin',
};
const build = BUILDS[`${process.platform} ${process.arch}`];
export const hasHermes = build !== undefined;

const readJson = (path) => JSON.parse(readFileSync(join(NATIVE, path), 'utf8'));

/** Metro and Hermes are large, and nothing else needs them, so they have a lockfile of their own. */
export async function installNativeTools() {
  const { packages } = readJson('package-lock.json');
  const isInstalled = Object.keys(packages[''].devDependencies).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return (
      existsSync(join(NATIVE, manifest)) && readJson(manifest).version === packages[`node_modules/${name}`].version
    );
  });
  const flags = ['--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
  if (!isInstalled) await runNpm(['ci', ...flags], { cwd: NATIVE, quiet: true });
}

const asAscii = (value) =>
  JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Runs a bundle in Hermes, and plays the device for it: its timers, its HTTP requests and its sockets. */
export function startDevice(bundle, addresses, flags = []) {
  // With no file, Hermes evaluates its input line by line, which is the only way to reach it while it runs.
  const hermes = spawn(join(NATIVE, 'node_modules/hermes-engine-cli', build, 'hermes'), ['-w', ...flags]);
  const evaluate = (code) => hermes.stdin.writable && hermes.stdin.write(`(0, eval)(${asAscii(code)}), undefined\n`);
  const tell = (message) => evaluate(`fromDevice(${JSON.stringify(message)})`);
  const timers = [];
  const sockets = new Map();
  const logs = [];

  const obey = {
    log: ({ level, text }) => logs.push(`${level}: ${text}`),
    timer: ({ id, ms, repeats }) => timers.push((repeats ? setInterval : setTimeout)(() => tell({ id }), ms)),
    async request({ id, url, method, headers, body }) {
      const answer = await fetch(url, { method, headers, body });
      const responseHeaders = [...answer.headers].map((pair) => pair.join(': ')).join('\r\n');
      const { status, statusText } = answer;
      tell({ id, response: { status, statusText, responseHeaders, responseText: await answer.text() } });
    },
    socket({ id, url, protocols }) {
      // On Android a socket gives its own address as its origin.
      const socket = new WebSocket(url, protocols, { origin: new URL(url.replace(/^ws/, 'http')).origin });
      sockets.set(id, socket);
      socket.on('open', () => tell({ id, event: 'open' }));
      socket.on('message', (data) => tell({ id, event: 'message', data: String(data) }));
      socket.on('error', () => tell({ id, event: 'error' }));
      socket.on('close', (code, reason) => tell({ id, event: 'close', code, reason: String(reason) }));
    },
    send: ({ id, text }) => sockets.get(id).send(text),
    close: ({ id }) => sockets.get(id).close(),
  };

  createInterface(hermes.stdout).on('line', (line) => {
    const text = line.replace(/^(>> )+/, '');
    if (text.startsWith('device ')) {
      const message = JSON.parse(text.slice('device '.length));
      obey[message.type](message);
    } else if (text && text !== 'undefined') logs.push(`hermes: ${text}`);
  });
  createInterface(hermes.stderr).on('line', (line) => logs.push(`hermes: ${line}`));

  evaluate(`
    var global = globalThis, printLine = print, addresses = ${JSON.stringify(addresses)};
    ['print', 'quit', 'gc', 'createHeapSnapshot', 'loadSegment'].forEach(function (name) { delete global[name]; });
  `);
  evaluate(`${bundle}\n//# sourceURL=http://localhost:8081/index.bundle?platform=android`);
  tell({});

  return {
    logs,
    sockets,
    stop() {
      for (const timer of timers) clearTimeout(timer);
      for (const socket of sockets.values()) socket.terminate();
      hermes.stdin.destroy();
      hermes.kill();
    },
  };
}

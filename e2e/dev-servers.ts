import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cp, mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { distPath, ROOT } from '../harness/paths.ts';
import { runNpm } from '../harness/processes.ts';
import { until } from '../harness/until.ts';

const APPS = join(ROOT, 'e2e/apps');
const PACKAGES = join(APPS, 'node_modules');
/** A first compilation takes long on a busy machine. */
export const COMPILE_MS = 240_000;

const VITE = ['vite/bin/vite.js', '--strictPort', '--host', '127.0.0.1'];
const NEXT = ['next/dist/bin/next', 'dev', '--hostname', '127.0.0.1'];

/** Each server's folder in `e2e/apps`, and its command. */
const SERVERS = {
  'Vite with React': { app: 'react', command: VITE },
  'Vite with Vue': { app: 'vue', command: VITE },
  'Vite with Svelte': { app: 'svelte', command: VITE },
  'Vite with Solid': { app: 'solid', command: VITE },
  'Next with Turbopack': { app: 'next', command: [...NEXT, '--turbopack'] },
  'Next with webpack': { app: 'next', command: [...NEXT, '--webpack'] },
  SvelteKit: { app: 'sveltekit', command: VITE },
};

export type ServerName = keyof typeof SERVERS;

export interface DevServer {
  url: string;
  /** Paths are relative to the app. The server runs a copy, so an edit never touches the checkout. */
  read(path: string): Promise<string>;
  write(path: string, text: string): Promise<void>;
  /** Requests a page until the server has compiled it. */
  compile(path: string): Promise<void>;
  close(): Promise<void>;
}

/** Installs the apps' packages unless they match the lockfile, and puts the built package among them. */
export async function installApps(): Promise<void> {
  const stamp = join(PACKAGES, '.installed');
  const lockfile = await readFile(join(APPS, 'package-lock.json'));
  const wanted = `${createHash('sha256').update(lockfile).digest('hex')} ${process.platform} ${process.arch}`;
  if ((await readFile(stamp, 'utf8').catch(() => '')) !== wanted) {
    const quietly = ['--no-audit', '--no-fund', '--no-update-notifier'];
    await runNpm(['ci', '--prefix', APPS, '--ignore-scripts', ...quietly], { cwd: APPS, quiet: true });
    await writeFile(stamp, wanted);
  }
  // A copy and not a link, because bundlers treat a linked package as the app's own code.
  const ours = join(PACKAGES, 'urql-lens');
  await rm(ours, { recursive: true, force: true });
  await cp(distPath('package'), join(ours, 'dist/package'), { recursive: true });
  await cp(join(ROOT, 'package.json'), join(ours, 'package.json'));
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Starts a dev server on loopback, on a fresh copy of its app. `apiUrl` is the address of the demo's server. */
export async function startDevServer(
  name: ServerName,
  apiUrl: string,
  env: Record<string, string> = {},
): Promise<DevServer> {
  const { app, command } = SERVERS[name];
  await mkdir(join(APPS, 'copies'), { recursive: true });
  const folder = await mkdtemp(join(APPS, 'copies', `${app}-`));
  await cp(join(APPS, app), folder, { recursive: true });
  await cp(join(APPS, 'package.json'), join(folder, 'package.json'));

  const port = await freePort();
  const url = `http://127.0.0.1:${port}/`;
  const [script = '', ...args] = command;
  const inherited = Object.entries(process.env).filter(([variable]) => !/^(VITEST|TEST$)/.test(variable));
  const child = spawn(process.execPath, [join(PACKAGES, script), ...args, '--port', String(port)], {
    cwd: folder,
    env: {
      ...Object.fromEntries(inherited),
      NODE_ENV: 'development',
      API_ORIGIN: new URL(apiUrl).origin,
      NEXT_TELEMETRY_DISABLED: '1',
      // Next has no switch for its update check, so the registry that it asks is our own server, which says no.
      npm_config_registry: apiUrl,
      ...env,
    },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  const exited = once(child, 'exit');

  return {
    url,
    read: (path) => readFile(join(folder, path), 'utf8'),
    write: (path, text) => writeFile(join(folder, path), text),
    async compile(path) {
      const answers = async (): Promise<boolean> => {
        if (child.exitCode !== null) throw new Error(`${name} has ended:\n${output}`);
        const response = await fetch(new URL(path, url)).catch(() => undefined);
        await response?.text();
        if (response && !response.ok) throw new Error(`${name} answered ${response.status}:\n${output}`);
        return !!response;
      };
      await until(answers, `${name} to serve ${path}`, COMPILE_MS);
    },
    async close() {
      child.kill();
      await exited;
      await rm(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { until } from '../../harness/until.ts';

// As in a user's shell: nothing from the npm script or the test runner that started us.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_ENV|LENS_|GIT_)/.test(name),
  ),
);

export function run(cwd, program, args, moreEnv = {}) {
  const shell = program === 'npm' && process.platform === 'win32';
  return new Promise((resolve) => {
    execFile(program, args, { cwd, env: { ...env, ...moreEnv }, shell, maxBuffer: 1e8 }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

/** Gives the output of a program, and throws if it fails. */
export async function sh(cwd, program, ...args) {
  const { code, stdout, stderr } = await run(cwd, program, args);
  if (code) throw new Error(`${[program, ...args].join(' ')} ended with ${code}.\n${stderr}\n${stdout}`);
  return stdout.trim();
}

const commandIn = (app) => join(app, 'node_modules/urql-lens/dist/package/cli.js');

/** Runs the command that is installed in an app. */
export const urqlLens = (app, ...args) => run(app, process.execPath, [commandIn(app), ...args]);

/** Starts the installed viewer on a free port, until the test ends. */
export async function startInstalledViewer(app, ...args) {
  const child = spawn(process.execPath, [commandIn(app), '--port', '0', ...args], { cwd: app, env });
  const closed = once(child, 'close');
  onTestFinished(() => void child.kill());
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => {
      output += chunk;
    });
  const [address] = await until(() => {
    if (child.exitCode !== null) throw new Error(`The viewer ended.\n${output}`);
    return /http:\S+token=\S+(?=\s)/.exec(output);
  }, 'the viewer to print its address');
  return {
    address,
    origin: new URL(address).origin,
    analysis: async () => JSON.parse(await sh(app, process.execPath, commandIn(app), 'report', address, '--json')),
    async stop() {
      child.kill();
      return (await closed)[0];
    },
  };
}

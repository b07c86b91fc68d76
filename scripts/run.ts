import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.ts';

interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
}

/** Runs a program with its output on our terminal, and rejects if it fails. */
export function run(program: string, args: string[], { cwd = ROOT, env }: RunOptions = {}): Promise<void> {
  return new Promise((resolve, reject) => {
    spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: 'inherit' })
      .on('error', reject)
      .on('exit', (code, signal) =>
        code === 0 ? resolve() : reject(new Error(`${[program, ...args].join(' ')} ended with ${signal ?? code}.`)),
      );
  });
}

/** Runs an installed package's command through Node, which needs no shell on any platform. */
export function runTool(name: string, args: string[], options?: RunOptions): Promise<void> {
  const folder = join(ROOT, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return run(process.execPath, [join(folder, typeof bin === 'string' ? bin : bin[name]), ...args], options);
}

export function runNpm(args: string[], options?: RunOptions): Promise<void> {
  const cli = process.env.npm_execpath;
  return cli?.endsWith('npm-cli.js') ? run(process.execPath, [cli, ...args], options) : run('npm', args, options);
}

/** Runs a command's body. A failure prints its message without a stack and sets the exit code. */
export async function command(body: () => Promise<void>): Promise<void> {
  try {
    await body();
  } catch (error) {
    console.error(`\n${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}

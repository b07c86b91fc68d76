import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.ts';

interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
  /** Shows the output only if the program fails. */
  quiet?: boolean;
}

/** Runs a program with its output on our terminal, and rejects if it fails. */
export async function run(program: string, args: string[], { cwd = ROOT, env, quiet }: RunOptions = {}): Promise<void> {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: quiet ? 'pipe' : 'inherit' });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on('data', (chunk) => {
      output += chunk;
    });
  }
  const [code, signal] = await once(child, 'close');
  if (code !== 0) throw new Error(`${output}${[program, ...args].join(' ')} ended with ${signal ?? code}.`);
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

import { distPath } from './paths.ts';
import { runTool } from './processes.ts';

const vite = (args: string[], NODE_ENV: string): Promise<void> =>
  runTool('vite', ['build', '--logLevel', 'warn', ...args], { env: { NODE_ENV }, quiet: true });

// Each has its own process, because Vite takes NODE_ENV from the process.
const builders = {
  chrome: () => vite(['--mode', 'chrome'], 'production'),
  firefox: () => vite(['--mode', 'firefox'], 'production'),
  package: () => runTool('tsx', ['scripts/build-package.ts', distPath('package')]),
  demo: () => vite(['--config', 'demo/vite.config.ts', '--mode', 'development'], 'development'),
  fixtures: () => vite(['--config', 'e2e/fixtures/vite.config.ts', '--mode', 'development'], 'development'),
};

export type Target = keyof typeof builders;
export const TARGETS = Object.keys(builders) as Target[];

export async function build(targets: readonly Target[]): Promise<void> {
  await Promise.all(targets.map((target) => builders[target]()));
}

/** Needs the package to be built first. */
export const buildBenchApp = (): Promise<void> =>
  vite(['--config', 'bench/vite.config.ts', '--mode', 'development'], 'development');

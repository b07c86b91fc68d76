import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { build as bundle } from 'vite';
import { distPath, ROOT } from '../harness/paths.ts';
import { runViewer } from '../harness/viewer.ts';
import { printSendingCosts } from './added-time.ts';
import type { Added } from './app/turns.ts';
import { inRounds, type Plan } from './page-plans.ts';
import type { Stage } from './stage.ts';

async function bundleServer(): Promise<string> {
  const outDir = distPath('bench-node');
  await bundle({
    root: ROOT,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    resolve: {
      alias: [
        { find: /^urql-lens$/, replacement: distPath('package', 'index.js') },
        { find: /^urql-lens\/(\w+)$/, replacement: distPath('package', '$1.js') },
      ],
    },
    build: { ssr: 'bench/node-app.ts', outDir },
  });
  return `${outDir}/node-app.js`;
}

/** Time added to each operation of a server that reports to the viewer. */
export async function measureNodeCost({ rounds }: Stage): Promise<void> {
  const server = await bundleServer();
  const measureRound = async (plan: Plan): Promise<Added> => {
    const viewer = await runViewer();
    try {
      const args = [server, viewer.appUrl, JSON.stringify(plan)];
      const env = { ...process.env, NODE_ENV: 'development' };
      return JSON.parse((await promisify(execFile)(process.execPath, args, { env })).stdout);
    } finally {
      await viewer.kill();
    }
  };
  const measured = await inRounds(rounds, (plan) =>
    plan.targets && !plan.load.startsWith('Graphcache') ? measureRound(plan) : undefined,
  );
  printSendingCosts(`From Node ${process.versions.node} to the viewer`, measured);
}

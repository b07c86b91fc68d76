import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { build as bundle } from 'vite';
import { distPath, ROOT } from '../harness/paths.ts';
import { runViewer } from '../harness/viewer.ts';
import { printAddedTime } from './added-time.ts';
import type { Added } from './app/turns.ts';
import { PLANS, type Plan } from './page-plans.ts';
import type { Setting } from './steady-rounds.ts';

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

/** A large Graphcache hit takes many times as long in Node as in a browser, so it has fewer and shorter turns. */
const SLOW_HITS = {
  warmUp: { passes: 12, count: 1 },
  timed: { passes: 36, count: 1 },
  batches: { passes: 4, count: 8 },
};

function forNode({ targets: _inTheBrowser, ...plan }: Plan): Plan {
  return plan.load === 'Graphcache hit, 200 kB' ? { ...plan, ...SLOW_HITS } : plan;
}

/** Time added to each operation of a server that reports to the viewer. */
export async function fromNode(): Promise<Setting> {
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
  return {
    title: `From Node ${process.versions.node} to the viewer`,
    plans: PLANS.filter(({ targets }) => targets).map(forNode),
    sit: (use) => use(measureRound),
    print: printAddedTime,
  };
}

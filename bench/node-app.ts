// A server that reports to the viewer at the address given. It measures one round of a plan, and prints that.
import { setTimeout as sleep } from 'node:timers/promises';
import { connectViewer } from 'urql-lens/viewer';
import { allSent } from './app/all-sent.ts';
import { Subjects } from './app/subjects.ts';
import type { Plan } from './page-plans.ts';
import { type SendingApp, takeSendingTurns } from './sending-turns.ts';

const [url, planText = ''] = process.argv.slice(2);
const plan: Plan = JSON.parse(planText);

/** Seldom, since each look is charged to us. */
const LOOK_EVERY_MS = 40;

const disconnect = connectViewer({ url });
const subjects = new Subjects();
const viewerHasAll = (): Promise<void> => allSent(() => sleep(LOOK_EVERY_MS));

const app: SendingApp = {
  run: (hook, count) => subjects.run(hook, count),
  compare: (hooks, turns) => subjects.compare(hooks, turns),
  async runAndSend(hook, count, pauseShare) {
    const before = process.cpuUsage();
    const clockMs = await subjects.run(hook, count, pauseShare);
    await viewerHasAll();
    const { user, system } = process.cpuUsage(before);
    return { cpuMs: (user + system) / 1000, clockMs };
  },
};

await subjects.prepare(['floor', plan.hook], plan.load, plan.warmUp);
await viewerHasAll();
console.log(JSON.stringify(await takeSendingTurns(app, plan)));
disconnect();

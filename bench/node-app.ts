// A server that reports to the viewer at the address given. It measures one round of a plan, and prints that.
import { setTimeout as sleep } from 'node:timers/promises';
import { connectViewer } from 'urql-lens/viewer';
import { allSent } from './app/all-sent.ts';
import type { HookName } from './app/hooks.ts';
import { Subjects } from './app/subjects.ts';
import { takeSendingTurns } from './app/turns.ts';
import type { Plan } from './page-plans.ts';

const [url, plan = ''] = process.argv.slice(2);
const { load, hook, count, sentCount = count, ms }: Plan = JSON.parse(plan);

/** Seldom, since each look is charged to us. */
const LOOK_EVERY_MS = 40;

const disconnect = connectViewer({ url });
const subjects = new Subjects();
const viewerHasAll = (): Promise<void> => allSent(() => sleep(LOOK_EVERY_MS));

async function cpuMsOfTurn(name: HookName): Promise<number> {
  const before = process.cpuUsage();
  await subjects.run(name, sentCount);
  await viewerHasAll();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

await subjects.prepare(['floor', hook], load, count);
await viewerHasAll();
const compareFloor = (floorMs: number): ReturnType<Subjects['compare']> => subjects.compare(['floor'], count, floorMs);
console.log(JSON.stringify(await takeSendingTurns(hook, { count: sentCount, ms }, cpuMsOfTurn, compareFloor)));
disconnect();

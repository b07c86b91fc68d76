// A server that reports to the viewer at the address given. It runs as a process of its own, built with the package.
import { subscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectViewer } from 'urql-lens/viewer';
import { inFloors, microseconds, nameOf, PLANS, takeTurns } from './added-time.ts';
import { HOOKS, type HookName } from './app/hooks.ts';
import { type Run, startLoad } from './app/loads.ts';
import { printTable } from './report.ts';

const [url, rounds] = process.argv.slice(2);

/** Longer than the hook waits before it sends a batch. */
const QUIET_MS = 35;

const sockets: Socket[] = [];
subscribe('net.client.socket', (message) => sockets.push((message as { socket: Socket }).socket));
const bytesSent = (): number => sockets.reduce((sum, socket) => sum + socket.bytesWritten, 0);

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Includes sending: it ends once something has gone to the viewer, if anything must, and then nothing more. */
async function cpuMsOf(work: () => Promise<unknown>, mustSend: boolean): Promise<number> {
  const [start, before, deadline] = [cpuMs(), bytesSent(), Date.now() + 10_000];
  await work();
  for (let sent = -1; sent !== bytesSent() || (mustSend && sent === before); await sleep(QUIET_MS)) {
    if (Date.now() > deadline) throw new Error('The viewer is not reading.');
    sent = bytesSent();
  }
  return cpuMs() - start;
}

const disconnect = connectViewer({ url });
const rows: string[][] = [];
for (const plan of PLANS.filter(({ load, targets }) => targets && !load.startsWith('Graphcache'))) {
  const { load, hook, count } = plan;
  const runs = new Map<HookName, Run>();
  for (const name of ['none', 'floor', hook] as const) runs.set(name, await startLoad(load, await HOOKS[name]()));
  const measured = await takeTurns(['floor', hook], { count, rounds: Number(rounds), roundMs: 800 }, (name) =>
    cpuMsOf(() => (runs.get(name) as Run)(count), name === hook),
  );
  rows.push([
    nameOf(plan),
    microseconds(measured.alone),
    microseconds(measured.added[0]),
    inFloors(measured.added[1], measured.added[0]),
  ]);
}
printTable(`The same in Node ${process.versions.node}`, ['Load', 'urql alone', 'Floor', 'To the viewer'], rows);
disconnect();

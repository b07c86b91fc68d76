import type { HookName } from './app/hooks.ts';
import { type Added, type Turns, takeTurns } from './app/turns.ts';
import type { Plan } from './page-plans.ts';

/** An app whose subjects are prepared, and whose log has a reader. */
export interface SendingApp {
  run(hook: HookName, count: number): Promise<number>;
  compare(hooks: HookName[], turns: Turns): Promise<Added>;
  /** Gives the CPU time of all that ran until the reader had everything, and the turn's own time by the clock. */
  runAndSend(hook: HookName, count: number, pauseShare?: number): Promise<{ cpuMs: number; clockMs: number }>;
}

/** The floor sends nothing and times itself, so half a turn is enough for it. */
function inWholeTurns(app: SendingApp, hook: HookName, turns: Turns): Promise<Added> {
  const half = Math.ceil(turns.count / 2);
  return takeTurns(['floor', hook], turns, async (name) =>
    name === 'floor'
      ? ((await app.run(name, half)) * turns.count) / half
      : (await app.runAndSend(name, turns.count)).cpuMs,
  );
}

/** The operations are timed as with no reader. To that comes the CPU time that a batch takes outside them. */
async function inTwoParts(app: SendingApp, hook: HookName, timed: Turns, batches: Turns): Promise<Added> {
  const inside = await app.compare(['floor', hook], timed);
  const outside = await takeTurns([hook], batches, async (name) => {
    const { cpuMs, clockMs } = await app.runAndSend(name, batches.count, 0);
    return cpuMs - clockMs;
  });
  return { ...inside, [hook]: (inside[hook] ?? Number.NaN) + (outside[hook] ?? Number.NaN) };
}

/** One round of a plan, with the sending that happens in later tasks. */
export function takeSendingTurns(app: SendingApp, { hook, timed, sent = timed, batches }: Plan): Promise<Added> {
  return batches ? inTwoParts(app, hook, timed, batches) : inWholeTurns(app, hook, sent);
}

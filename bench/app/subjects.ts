import { HOOKS, type HookName } from './hooks.ts';
import { type LoadName, type Run, startLoad } from './loads.ts';
import { type Added, isFloor, type Turns, takeTurns } from './turns.ts';

async function startUnder(hook: HookName, load: LoadName): Promise<Run> {
  const stopwatch = { ms: 0 };
  const run = await startLoad(load, await HOOKS[hook](stopwatch));
  if (!isFloor(hook)) return run;
  return async (count, pauseShare) => {
    stopwatch.ms = 0;
    await run(count, pauseShare);
    return stopwatch.ms;
  };
}

/** One load under several hooks in one realm, where they share urql's compiled code and the machine's mood. */
export class Subjects {
  private readonly runs = new Map<HookName, Run>();

  async prepare(hooks: HookName[], load: LoadName, warmUp: Turns): Promise<void> {
    for (const hook of ['none', ...hooks] as const) this.runs.set(hook, await startUnder(hook, load));
    await takeTurns(hooks, warmUp, (hook) => this.run(hook, warmUp.count, 0));
  }

  /** Gives the milliseconds of the turn, or for a floor those of its own work. */
  run(hook: HookName, count: number, pauseShare?: number): Promise<number> {
    return (this.runs.get(hook) as Run)(count, pauseShare);
  }

  /** By the clock. A paced load shares out its pauses, so that each hook keeps the load's rate. */
  compare(hooks: HookName[], turns: Turns): Promise<Added> {
    return takeTurns(hooks, turns, (hook) => this.run(hook, turns.count, 1 / (hooks.length + 1)));
  }
}

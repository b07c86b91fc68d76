import { HOOKS, type HookName } from './hooks.ts';
import { type LoadName, type Run, startLoad } from './loads.ts';
import { type Added, takeTurns } from './turns.ts';

/** Long enough for the engine to compile what it will. */
const WARM_UP_MS = 500;

/** One load under several hooks in one realm, where they share urql's compiled code and the machine's mood. */
export class Subjects {
  private readonly runs = new Map<HookName, Run>();

  async prepare(hooks: HookName[], load: LoadName, count: number): Promise<void> {
    for (const hook of ['none', ...hooks] as const) this.runs.set(hook, await startLoad(load, await HOOKS[hook]()));
    await takeTurns(hooks, { count, ms: WARM_UP_MS }, (hook) => this.run(hook, count, 0));
  }

  run(hook: HookName, count: number, pauseShare?: number): Promise<number> {
    return (this.runs.get(hook) as Run)(count, pauseShare);
  }

  /** By the clock. A paced load shares out its pauses, so that each hook keeps the load's rate. */
  compare(hooks: HookName[], count: number, ms: number): Promise<Added> {
    return takeTurns(hooks, { count, ms }, (hook) => this.run(hook, count, 1 / (hooks.length + 1)));
  }
}

import { HOOKS, type HookName } from './hooks.ts';
import { type LoadName, type Run, startLoad } from './loads.ts';

/** Longer than the hook waits before it sends a batch. */
const QUIET_MS = 30;
const PATIENCE_MS = 60_000;

/** One load under several hooks in one page, where they share urql's compiled code and the machine's mood. */
export class Subjects {
  private readonly runs = new Map<HookName, Run>();
  private batches = 0;
  private isPanelWaiting = true;

  async prepare(hooks: HookName[], load: LoadName): Promise<void> {
    for (const hook of hooks) this.runs.set(hook, await startLoad(load, await HOOKS[hook]()));
  }

  run(hook: HookName, count: number): Promise<number> {
    return (this.runs.get(hook) as Run)(count);
  }

  /** The page answers each of the panel's questions with one message. */
  followPanel(): void {
    addEventListener('urql-lens:page', () => {
      this.batches++;
      this.isPanelWaiting = false;
    });
    addEventListener('urql-lens:panel', () => {
      this.isPanelWaiting = true;
    });
  }

  /** Runs, and waits until the panel has all that there is. With `mustSend`, it throws unless there was something. */
  async runAndSend(hook: HookName, count: number, mustSend: boolean): Promise<void> {
    const [before, deadline] = [this.batches, Date.now() + PATIENCE_MS];
    await this.run(hook, count);
    for (let seen = -1; seen !== this.batches || (mustSend && seen === before); ) {
      while (!this.isPanelWaiting)
        await new Promise((resolve) => addEventListener('urql-lens:panel', resolve, { once: true }));
      if (Date.now() > deadline) throw new Error('The panel is not reading.');
      seen = this.batches;
      await new Promise((resolve) => setTimeout(resolve, QUIET_MS));
    }
  }
}

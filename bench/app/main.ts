import { HOOKS, type HookName } from './hooks';
import { type LoadName, startLoad } from './loads';
import { Traffic } from './traffic';

const bench = {
  run: undefined as ((count: number) => Promise<void>) | undefined,
  traffic: undefined as Traffic | undefined,

  async prepare(hook: HookName, load: LoadName): Promise<void> {
    bench.run = await startLoad(load, await HOOKS[hook]());
  },
  /** The page hears no command meanwhile, so nothing is sent. */
  async buildBacklog(total: number): Promise<number> {
    const silence = (event: Event): void => event.stopImmediatePropagation();
    addEventListener('urql-lens:panel', silence, true);
    bench.startTraffic(2 * total);
    const events = await bench.traffic?.upTo(total);
    removeEventListener('urql-lens:panel', silence, true);
    return events ?? 0;
  },
  discardClient: Traffic.discardClient,
  startTraffic(maxEvents?: number): void {
    bench.traffic = new Traffic(maxEvents);
  },
};

declare global {
  interface Window {
    bench: typeof bench;
  }
}

window.bench = bench;

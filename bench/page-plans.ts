import type { HookName } from './app/hooks.ts';
import type { LoadName } from './app/loads.ts';
import type { Turns } from './app/turns.ts';

interface Sizes {
  /** Without pauses, and enough for the engine to compile what it will. */
  warmUp: Turns;
  /** Turns that are timed by the clock, which should take a few milliseconds. */
  timed: Turns;
  /** Turns that last until all is sent, long enough to outweigh the waiting at their end. */
  sent?: Turns;
  /** In place of `sent`, where the load's own cost or its pauses would drown ours in long turns. Each fills one batch. */
  batches?: Turns;
}

export interface Plan extends Sizes {
  load: LoadName;
  hook: HookName;
  /** The most that the hook may add, in floors, with the panel closed and open. */
  targets?: [closed: number, open: number];
  /** Processes in a round, where one of them alone varies too much. */
  repeats?: number;
}

const turns = (passes: number, count: number): Turns => ({ passes, count });

const HITS: Sizes = { warmUp: turns(24, 200), timed: turns(96, 200), sent: turns(12, 600) };
const STORE_HITS: Sizes = { warmUp: turns(48, 60), timed: turns(96, 60), sent: turns(12, 300) };
const RESULTS: Sizes = { warmUp: turns(36, 1), timed: turns(72, 1), sent: turns(12, 8) };
const LARGE_STORE_HITS: Sizes = { warmUp: turns(36, 1), timed: turns(72, 1), batches: turns(8, 20) };
const STORE_RESULTS: Sizes = { warmUp: turns(12, 1), timed: turns(30, 1), sent: turns(8, 4) };
const EVENTS: Sizes = { warmUp: turns(60, 20), timed: turns(72, 1), batches: turns(12, 10) };
const STORE_EVENTS: Sizes = { ...EVENTS, warmUp: turns(24, 20) };

export const PLANS: Plan[] = [
  { load: 'Cache hit, 2 kB', hook: 'lens', ...HITS, targets: [1.5, 3] },
  { load: 'Cache hit, 200 kB', hook: 'lens', ...HITS, targets: [1.5, 3] },
  { load: 'Cache hit, 200 kB at 50/s', hook: 'lens', warmUp: turns(60, 20), timed: turns(36, 1) },
  { load: 'Fresh result, 200 kB', hook: 'lens', ...RESULTS, targets: [1.25, 2.5] },
  { load: 'Graphcache hit, 2 kB', hook: 'lens', ...STORE_HITS, targets: [1.25, 2.5] },
  { load: 'Graphcache hit, 200 kB', hook: 'lens', ...LARGE_STORE_HITS, targets: [1.25, 2.5] },
  { load: 'Subscription, 2 kB at 100/s', hook: 'lens', ...EVENTS, targets: [1.5, 4], repeats: 3 },
  { load: 'Graphcache hit, 2 kB', hook: 'withDevtools', ...STORE_HITS },
  { load: 'Graphcache hit, 200 kB', hook: 'withDevtools', ...LARGE_STORE_HITS },
  { load: 'Graphcache fresh result, 200 kB', hook: 'withDevtools', ...STORE_RESULTS },
  { load: 'Graphcache subscription, 2 kB at 100/s', hook: 'withDevtools', ...STORE_EVENTS },
];

export const nameOf = ({ load, hook }: Plan): string => (hook === 'withDevtools' ? `${load}, \`withDevtools\`` : load);

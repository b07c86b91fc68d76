import type { HookName } from './app/hooks.ts';
import type { LoadName } from './app/loads.ts';
import type { Added } from './app/turns.ts';

export interface Plan {
  load: LoadName;
  hook: HookName;
  /** Operations in a turn that is timed by the clock, which should take a few milliseconds. */
  count: number;
  /** Operations in a turn that includes sending, enough to outweigh the waiting at its end. */
  sentCount?: number;
  /** How long a round takes turns. A small difference between large times needs longer. */
  ms: number;
  /** The most that the hook may add, in floors, with the panel closed and open. */
  targets?: [closed: number, open: number];
}

export const PLANS: Plan[] = [
  { load: 'Cache hit, 2 kB', hook: 'lens', count: 200, sentCount: 600, ms: 500, targets: [1.5, 3] },
  { load: 'Cache hit, 200 kB', hook: 'lens', count: 200, sentCount: 600, ms: 500, targets: [1.5, 3] },
  { load: 'Cache hit, 200 kB at 50/s', hook: 'lens', count: 1, ms: 400 },
  { load: 'Fresh result, 200 kB', hook: 'lens', count: 1, sentCount: 8, ms: 1000, targets: [1.25, 2.5] },
  { load: 'Graphcache hit, 2 kB', hook: 'lens', count: 60, sentCount: 300, ms: 600, targets: [1.25, 2.5] },
  { load: 'Graphcache hit, 200 kB', hook: 'lens', count: 1, sentCount: 8, ms: 1000, targets: [1.25, 2.5] },
  { load: 'Subscription, 2 kB at 100/s', hook: 'lens', count: 1, sentCount: 30, ms: 1200, targets: [1.5, 4] },
  { load: 'Graphcache hit, 2 kB', hook: 'withDevtools', count: 60, sentCount: 300, ms: 500 },
  { load: 'Graphcache fresh result, 200 kB', hook: 'withDevtools', count: 1, sentCount: 3, ms: 600 },
  { load: 'Graphcache subscription, 2 kB at 100/s', hook: 'withDevtools', count: 1, sentCount: 30, ms: 600 },
];

export const nameOf = ({ load, hook }: Plan): string => (hook === 'withDevtools' ? `${load}, \`withDevtools\`` : load);

/**
 * Each round measures every plan, in a page or process of its own. So a figure rests neither on one minute of the
 * machine, nor on one way in which the engine happened to compile the code.
 */
export async function inRounds(
  rounds: number,
  measure: (plan: Plan) => Promise<Added> | undefined,
): Promise<{ plan: Plan; rounds: Added[] }[]> {
  const measured = PLANS.map((plan) => ({ plan, rounds: [] as Added[] }));
  for (let round = 0; round < rounds; round++) {
    for (const row of measured) {
      const added = await measure(row.plan);
      if (added) row.rounds.push(added);
    }
  }
  return measured.filter((row) => row.rounds.length);
}

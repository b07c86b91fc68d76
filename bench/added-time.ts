import type { HookName } from './app/hooks.ts';
import type { LoadName } from './app/loads.ts';
import { figure, interleave, judged, median, quantile } from './report.ts';

export interface Plan {
  load: LoadName;
  hook: HookName;
  /** Operations in one turn, which should take some 20 ms. */
  count: number;
  /** The most that the hook may add, in floors, with the panel closed and open. */
  targets?: [closed: number, open: number];
}

export const PLANS: Plan[] = [
  { load: 'Cache hit, 2 kB', hook: 'lens', count: 600, targets: [1.5, 3] },
  { load: 'Cache hit, 200 kB', hook: 'lens', count: 600, targets: [1.5, 3] },
  { load: 'Cache hit, 200 kB at 50/s', hook: 'lens', count: 4 },
  { load: 'Fresh result, 200 kB', hook: 'lens', count: 8, targets: [1.25, 2.5] },
  { load: 'Graphcache hit, 2 kB', hook: 'lens', count: 200, targets: [1.25, 2.5] },
  { load: 'Graphcache hit, 200 kB', hook: 'lens', count: 4, targets: [1.25, 2.5] },
  { load: 'Subscription, 2 kB at 100/s', hook: 'lens', count: 8, targets: [1.5, 4] },
  { load: 'Graphcache hit, 2 kB', hook: 'withDevtools', count: 200 },
  { load: 'Graphcache fresh result, 200 kB', hook: 'withDevtools', count: 2 },
  { load: 'Graphcache subscription, 2 kB at 100/s', hook: 'withDevtools', count: 8 },
];

export const nameOf = ({ load, hook }: Plan): string => (hook === 'withDevtools' ? `${load}, \`withDevtools\`` : load);

/** Microseconds for each operation, one figure for each round. */
export interface Rounds {
  alone: number[];
  /** What each of the other hooks added to that. */
  added: number[][];
}

/**
 * The hooks take short turns, since a machine's speed drifts within a second. A round is many turns, and its figure is
 * their sum, so that it holds its share of garbage collection. The first round only warms up.
 */
export async function takeTurns(
  hooks: HookName[],
  { count, rounds, roundMs }: { count: number; rounds: number; roundMs: number },
  msOfTurn: (hook: HookName) => Promise<number>,
): Promise<Rounds> {
  const measured: Rounds = { alone: [], added: hooks.map(() => []) };
  const all: HookName[] = ['none', ...hooks];
  for (let round = 0; round <= rounds; round++) {
    const totals = all.map(() => 0);
    let operations = 0;
    for (const end = performance.now() + roundMs; performance.now() < end; operations += count * all.length) {
      // In both directions, so that no hook always inherits the garbage of one other.
      const order = (round + operations / count) % 2 ? all : all.toReversed();
      for (const [index, turns] of (await interleave(order, all.length, msOfTurn)).entries()) {
        const position = all.indexOf(order[index] as HookName);
        totals[position] = turns.reduce((sum, ms) => sum + ms, totals[position] ?? 0);
      }
    }
    const [alone = 0, ...others] = totals.map((ms) => (ms * 1000) / operations);
    if (!round) continue;
    measured.alone.push(alone);
    for (const [index, time] of others.entries()) measured.added[index]?.push(time - alone);
  }
  return measured;
}

/** The median, and half the distance between the quartiles. */
function withSpread(values: number[], unit: string, digits: (value: number) => string = figure): string {
  const spread = (quantile(values, 0.75) - quantile(values, 0.25)) / 2;
  return `${digits(median(values))}${unit} ±${Math.round(Math.abs((spread / median(values)) * 100))}%`;
}

export const microseconds = (values: number[] = []): string => withSpread(values, ' µs');

/** The second hook's added time as a multiple of the first's, round by round. */
export function inFloors({ added: [floor = [], ours = []] }: Rounds, target?: number): string {
  const time = `${figure(median(ours))} µs`;
  if (quantile(floor, 0.25) <= 0) return `${microseconds(ours)}; the floor is within noise`;
  const ratios = ours.map((added, round) => added / (floor[round] ?? Number.NaN));
  const text = `${withSpread(ratios, '×', (ratio) => ratio.toFixed(2))}, ${time}`;
  return target ? judged(text, median(ratios) <= target, `${target}×`) : text;
}

import type { HookName } from './app/hooks.ts';
import type { LoadName } from './app/loads.ts';
import { figure, judged, median, quantile } from './report.ts';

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
 * The hooks take short turns, since a machine's speed drifts within a second. A round's figure is the median of the
 * differences between neighbouring turns. That holds the young generation's garbage collections, which most turns have,
 * and leaves out a full one, which falls on any hook's turn whoever caused it. The first round only warms up.
 */
export async function takeTurns(
  hooks: HookName[],
  { count, rounds, roundMs }: { count: number; rounds: number; roundMs: number },
  msOfTurn: (hook: HookName) => Promise<number>,
): Promise<Rounds> {
  const measured: Rounds = { alone: [], added: hooks.map(() => []) };
  const all: HookName[] = ['none', ...hooks];
  let passes = 0;
  for (let round = 0; round <= rounds; round++) {
    const times = all.map((): number[] => []);
    const end = performance.now() + roundMs;
    do {
      // Every order in turn, so that no hook always inherits the garbage of one other.
      const first = Math.floor(passes / 2) % all.length;
      const rotated = [...all.slice(first), ...all.slice(0, first)];
      for (const hook of passes++ % 2 ? rotated.reverse() : rotated) {
        times[all.indexOf(hook)]?.push(((await msOfTurn(hook)) * 1000) / count);
      }
    } while (performance.now() < end);
    const [alone = [], ...others] = times;
    if (!round) continue;
    measured.alone.push(median(alone));
    for (const [index, turns] of others.entries()) {
      measured.added[index]?.push(median(turns.map((time, pass) => time - (alone[pass] ?? Number.NaN))));
    }
  }
  return measured;
}

/** Half the distance between the quartiles, as a share of the median. */
const spreadOf = (values: number[]): number =>
  Math.abs((quantile(values, 0.75) - quantile(values, 0.25)) / 2 / median(values));

const plusMinus = (share: number): string => `±${Math.round(share * 100)}%`;

export const microseconds = (values: number[] = []): string =>
  `${figure(median(values))} µs ${plusMinus(spreadOf(values))}`;

/** What a hook added, as a multiple of what the floor did. Its spread is that of both. */
export function inFloors(ours: number[] = [], floor: number[] = [], target?: number): string {
  if (quantile(floor, 0.25) <= 0) return `${microseconds(ours)}; the floor is within noise`;
  const ratio = median(ours) / median(floor);
  const text = `${ratio.toFixed(2)}× ${plusMinus(Math.hypot(spreadOf(ours), spreadOf(floor)))}, ${figure(median(ours))} µs`;
  return target ? judged(text, ratio <= target, `${target}×`) : text;
}

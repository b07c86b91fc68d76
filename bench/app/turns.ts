import type { HookName } from './hooks.ts';
import { meanOfStretches } from './statistics.ts';

/** Microseconds for one operation: under `none` those of urql alone, and under each hook what it added. */
export type Added = Partial<Record<HookName, number>>;

/** Counted and not timed, so that the engine has compiled and collected as much on a slow machine as on a quick one. */
export interface Turns {
  /** Operations in a turn. */
  count: number;
  /** Turns for each hook. */
  passes: number;
}

export const isFloor = (hook: HookName): boolean => hook === 'floor' || hook === 'floorWithOurStack';

/**
 * A machine's speed drifts within a second, so the hooks take short turns, and each turn is compared with the nearest
 * one of urql alone. Of every dozen differences the outer quarters are left out, and with them other processes'
 * interruptions and the long garbage collections, which fall on any hook's turn whoever caused them.
 *
 * For a floor, `msOfTurn` gives the floor's own time, and for any other hook that of the whole turn.
 */
export async function takeTurns(
  hooks: HookName[],
  { count, passes }: Turns,
  msOfTurn: (hook: HookName) => Promise<number>,
): Promise<Added> {
  const all: HookName[] = ['none', ...hooks];
  const times = all.map((): number[] => []);
  for (let pass = 0; pass < passes; pass++) {
    // Every order in turn, so that no hook always runs in the wake of one other.
    const first = Math.floor(pass / 2) % all.length;
    const rotated = [...all.slice(first), ...all.slice(0, first)];
    for (const hook of pass % 2 ? rotated.reverse() : rotated) {
      times[all.indexOf(hook)]?.push(((await msOfTurn(hook)) * 1000) / count);
    }
  }
  const alone = times[0] as number[];
  return Object.fromEntries(
    all.map((hook, index) => {
      const turns = times[index] as number[];
      const isWhole = hook !== 'none' && !isFloor(hook);
      return [hook, meanOfStretches(isWhole ? turns.map((time, pass) => time - (alone[pass] as number)) : turns)];
    }),
  );
}

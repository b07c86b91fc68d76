import type { HookName } from './hooks.ts';
import { meanOfMiddleHalf } from './statistics.ts';

/** Microseconds for one operation: under `none` those of urql alone, and under each hook what it added. */
export type Added = Partial<Record<HookName, number>>;

/**
 * A machine's speed drifts within a second, so the hooks take short turns, and each turn is compared with the nearest
 * one of urql alone. The outer quarters of those differences are left out, and with them other processes' interruptions
 * and the long garbage collections, which fall on any hook's turn whoever caused them.
 */
export async function takeTurns(
  hooks: HookName[],
  { count, ms }: { count: number; ms: number },
  msOfTurn: (hook: HookName) => Promise<number>,
): Promise<Added> {
  const all: HookName[] = ['none', ...hooks];
  const times = all.map((): number[] => []);
  const end = performance.now() + ms;
  for (let pass = 0; pass < 4 || performance.now() < end; pass++) {
    // Every order in turn, so that no hook always runs in the wake of one other.
    const first = Math.floor(pass / 2) % all.length;
    const rotated = [...all.slice(first), ...all.slice(0, first)];
    for (const hook of pass % 2 ? rotated.reverse() : rotated) {
      times[all.indexOf(hook)]?.push(((await msOfTurn(hook)) * 1000) / count);
    }
  }
  const alone = times[0] as number[];
  const added = times.map((turns, index) => turns.map((time, pass) => time - (index && (alone[pass] as number))));
  return Object.fromEntries(all.map((hook, index) => [hook, meanOfMiddleHalf(added[index] as number[])]));
}

const FLOOR_MS = 80;

/**
 * Sending happens in later tasks, so our turns last until all is sent, and are long. The floor would be lost in the noise
 * of such turns. It is measured by `compareFloor`, for a moment after each of them.
 */
export async function takeSendingTurns(
  hook: HookName,
  size: { count: number; ms: number },
  cpuMsOfTurn: (hook: HookName) => Promise<number>,
  compareFloor: (ms: number) => Promise<Added>,
): Promise<Added> {
  const floors: Added[] = [];
  const ours = await takeTurns([hook], size, async (name) => {
    const cpuMs = await cpuMsOfTurn(name);
    floors.push(await compareFloor(FLOOR_MS));
    return cpuMs;
  });
  const usual = (name: HookName): number => meanOfMiddleHalf(floors.map((added) => added[name] ?? Number.NaN));
  return { ...ours, none: usual('none'), floor: usual('floor') };
}

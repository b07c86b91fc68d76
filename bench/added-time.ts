import type { HookName } from './app/hooks.ts';
import { type Added, mean } from './app/turns.ts';
import { figure, judged } from './report.ts';

const timesOf = (rounds: Added[], hook: HookName): number[] => rounds.map((round) => round[hook] ?? Number.NaN);

/** Twice the standard error of the values' mean, as a share of `whole`. One round tells nothing of that. */
function spread(values: number[], whole: number): string {
  if (values.length < 2) return '';
  const middle = mean(values);
  const error = Math.sqrt(mean(values.map((value) => (value - middle) ** 2)) / (values.length - 1));
  return ` ±${Math.ceil(Math.abs((200 * error) / whole))}%`;
}

export function microseconds(rounds: Added[], hook: HookName): string {
  if (!rounds.length) return '';
  const times = timesOf(rounds, hook);
  return `${figure(mean(times))} µs${spread(times, mean(times))}`;
}

/** What a hook added, as a multiple of what the floor did in the same rounds. */
export function inFloors(rounds: Added[], hook: HookName, target?: number): string {
  if (!rounds.length) return '';
  const [ours, floors] = [timesOf(rounds, hook), timesOf(rounds, 'floor')];
  if (floors.some((floor) => floor <= 0)) return `${microseconds(rounds, hook)}; the floor is within noise`;
  const ratio = mean(ours) / mean(floors);
  const misfits = ours.map((time, round) => time - ratio * (floors[round] as number));
  const text = `${ratio.toFixed(2)}×${spread(misfits, mean(ours))}, ${figure(mean(ours))} µs`;
  return target ? judged(text, ratio <= target, `${target}×`) : text;
}

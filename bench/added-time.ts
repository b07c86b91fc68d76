import type { HookName } from './app/hooks.ts';
import { errorOfMiddleHalf, meanOfMiddleHalf } from './app/statistics.ts';
import type { Added } from './app/turns.ts';
import { nameOf, type Plan } from './page-plans.ts';
import { figure, judged, printTable } from './report.ts';

const timeOf = (round: Added, hook: HookName): number => round[hook] ?? Number.NaN;

/** One round tells nothing of it. */
const spreadOf = (values: number[]): string =>
  values.length < 2 ? '' : ` ±${Math.ceil(Math.abs((100 * errorOfMiddleHalf(values)) / meanOfMiddleHalf(values)))}%`;

export function microseconds(rounds: Added[], hook: HookName): string {
  const times = rounds.map((round) => timeOf(round, hook));
  return `${figure(meanOfMiddleHalf(times))} µs${spreadOf(times)}`;
}

/** What a hook added, as a multiple of what the floor did in the same round, when the machine was as fast. */
export function inFloors(rounds: Added[], hook: HookName, target?: number): string {
  // This way up, because a small floor can come out as zero.
  const shares = rounds.map((round) => timeOf(round, 'floor') / timeOf(round, hook));
  const ratio = 1 / meanOfMiddleHalf(shares);
  if (!(ratio > 0)) return 'The floor is within noise';
  const text = `${figure(ratio)}×${spreadOf(shares)}`;
  return target ? judged(text, ratio <= target, `${target}×`) : text;
}

/** For loads whose events are sent to a reader. `targetOf` gives the most that a load may cost, in floors. */
export function printSendingCosts(
  title: string,
  measured: { plan: Plan; rounds: Added[] }[],
  targetOf?: (plan: Plan) => number | undefined,
): void {
  printTable(
    title,
    ['Load', 'urql alone', 'Floor', 'urql Lens', 'In floors'],
    measured.map(({ plan, rounds }) => [
      nameOf(plan),
      ...(['none', 'floor', plan.hook] as const).map((hook) => microseconds(rounds, hook)),
      inFloors(rounds, plan.hook, targetOf?.(plan)),
    ]),
  );
}

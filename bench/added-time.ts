import type { HookName } from './app/hooks.ts';
import { meanOfMiddleHalf } from './app/statistics.ts';
import type { Added } from './app/turns.ts';
import { nameOf, type Plan } from './page-plans.ts';
import { figure, judged, printTable } from './report.ts';
import { floorsOf, type Row, relativeError, timesOf, wantsRounds } from './steady-rounds.ts';

/** One round tells nothing of it. */
const spreadOf = (values: number[]): string =>
  values.length < 2 ? '' : ` ±${Math.ceil(100 * relativeError(values))}%`;

export function microseconds(rounds: Added[], hook: HookName): string {
  const times = timesOf(rounds, hook);
  return `${figure(meanOfMiddleHalf(times))} µs${spreadOf(times)}`;
}

function inFloors(rounds: Added[], hook: HookName, target?: number): string {
  const ratios = floorsOf(rounds, hook);
  const ratio = meanOfMiddleHalf(ratios);
  const text = `${figure(ratio)}×${spreadOf(ratios)}`;
  return target ? judged(text, ratio <= target, `${target}×`) : text;
}

/** `targetOf` gives the most that a load may cost, in floors. */
export function printAddedTime(title: string, rows: Row[], targetOf?: (plan: Plan) => number | undefined): void {
  printTable(
    title,
    ['Load', 'urql alone', 'Floor', 'urql Lens', 'In floors', 'Rounds'],
    rows.map((row) => [
      nameOf(row.plan),
      ...(['none', 'floor', row.plan.hook] as const).map((hook) => microseconds(row.rounds, hook)),
      inFloors(row.rounds, row.plan.hook, targetOf?.(row.plan)),
      `${row.rounds.length}${wantsRounds(row) ? ' (TOO FEW)' : ''}`,
    ]),
  );
  const withOurStack = rows.filter(({ rounds }) => rounds[0]?.floorWithOurStack !== undefined);
  const notes = withOurStack.map(({ plan, rounds }) => `${nameOf(plan)}: ${inFloors(rounds, 'floorWithOurStack')}.`);
  if (notes.length) console.log(`\nThe floor with our stack, in floors. ${notes.join(' ')}`);
}

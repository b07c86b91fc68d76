import type { HookName } from './app/hooks.ts';
import { errorOfMiddleHalf, meanOfMiddleHalf } from './app/statistics.ts';
import type { Added } from './app/turns.ts';
import type { Plan } from './page-plans.ts';

/** With an error this small in each, two runs seldom differ by a tenth. */
const STEADY_ERROR = 0.05;
/** Fewer would often seem steady by chance. */
const FEWEST_ROUNDS = 16;
const MOST_ROUNDS = 100;
/** To make these steady too would double the time, and nothing is judged by them. */
const ROUNDS_WITHOUT_A_TARGET = 12;
const ROUNDS_IN_A_SITTING = 4;

export interface Row {
  plan: Plan;
  rounds: Added[];
}

/** Where the app runs, and who is reading: one table of the benchmark. */
export interface Setting {
  title: string;
  plans: Plan[];
  /** Starts a browser for as long as `use` runs. Each call of `measure` is a round, in a page or process of its own. */
  sit(use: (measure: (plan: Plan) => Promise<Added>) => Promise<void>): Promise<void>;
  print(title: string, rows: Row[]): void;
}

export const timesOf = (rounds: Added[], hook: HookName): number[] => rounds.map((round) => round[hook] ?? Number.NaN);

/** What a hook added in each round, as a multiple of what the floor did in that round, when the machine was as fast. */
export const floorsOf = (rounds: Added[], hook: HookName): number[] =>
  rounds.map((round) => (round[hook] ?? Number.NaN) / (round.floor ?? Number.NaN));

export const relativeError = (values: number[]): number =>
  Math.abs(errorOfMiddleHalf(values) / meanOfMiddleHalf(values));

export const wantsRounds = ({ plan, rounds }: Row): boolean =>
  plan.targets
    ? rounds.length < FEWEST_ROUNDS || !(relativeError(floorsOf(rounds, plan.hook)) <= STEADY_ERROR)
    : rounds.length < ROUNDS_WITHOUT_A_TARGET;

/**
 * Gives each figure rounds until it is steady, or exactly `askedRounds`. The settings take turns, in a new browser each
 * time. So a figure rests neither on one minute of the machine, nor on one way in which the engine compiled the code.
 */
export async function measureUntilSteady(
  settings: Setting[],
  askedRounds: number | undefined,
  tell: (progress: string) => void,
): Promise<Row[][]> {
  const tables = settings.map(({ plans }) => plans.map((plan): Row => ({ plan, rounds: [] })));
  const most = askedRounds ?? MOST_ROUNDS;
  for (let done = 0; done < most; done += ROUNDS_IN_A_SITTING) {
    const count = Math.min(ROUNDS_IN_A_SITTING, most - done);
    for (const [index, { title, sit }] of settings.entries()) {
      const rows = (tables[index] as Row[]).filter((row) => askedRounds || wantsRounds(row));
      if (!rows.length) continue;
      tell(`${title}: rounds ${done + 1} to ${done + count}, for ${rows.length} of ${tables[index]?.length} figures.`);
      await sit(async (measure) => {
        for (let round = done; round < done + count; round++) {
          // Each round starts one further on, so that no figure always gets the browser's first seconds.
          const first = (round + done / ROUNDS_IN_A_SITTING) % rows.length;
          for (const row of [...rows.slice(first), ...rows.slice(0, first)]) row.rounds.push(await measure(row.plan));
        }
      });
    }
  }
  return tables;
}

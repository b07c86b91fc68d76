import type { HookName } from './app/hooks.ts';
import { errorOfMiddleHalf, meanOfMiddleHalf } from './app/statistics.ts';
import type { Added } from './app/turns.ts';
import type { Plan } from './page-plans.ts';

/** With an error this small in each, two runs seldom differ by a tenth. */
const STEADY_ERROR = 0.05;
/** Fewer would often seem steady by chance. */
const FEWEST_ROUNDS = 16;
const MOST_ROUNDS = 60;
/** To make these steady too would double the time, and nothing is judged by them. */
const ROUNDS_WITHOUT_A_TARGET = 12;

type Measure = (plan: Plan) => Promise<Added>;

export interface Row {
  plan: Plan;
  rounds: Added[];
}

/** Where the app runs, and who is reading: one table of the benchmark. */
export interface Setting {
  title: string;
  plans: Plan[];
  /** Starts a browser for as long as `use` runs. Each call of `measure` runs the app in a new process. */
  sit(use: (measure: Measure) => Promise<void>): Promise<void>;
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

/** Repeats are too close in time to tell the spread, so they count as one round. */
async function roundOf(plan: Plan, measure: Measure): Promise<Added> {
  const { repeats = 1 } = plan;
  const round: Added = {};
  for (let done = 0; done < repeats; done++) {
    for (const [hook, time] of Object.entries(await measure(plan)) as [HookName, number][])
      round[hook] = (round[hook] ?? 0) + time / repeats;
  }
  return round;
}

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
  for (let done = 0; done < (askedRounds ?? MOST_ROUNDS); done++) {
    for (const [index, { title, plans, sit }] of settings.entries()) {
      const rows = (tables[index] as Row[]).filter((row) => askedRounds || wantsRounds(row));
      if (!rows.length) continue;
      tell(`${title}: round ${done + 1}, for ${rows.length} of ${plans.length} figures.`);
      // Each round starts one further on, so that no figure always gets the browser's first seconds.
      const first = done % rows.length;
      await sit(async (measure) => {
        for (const { plan, rounds } of [...rows.slice(first), ...rows.slice(0, first)])
          rounds.push(await roundOf(plan, measure));
      });
    }
  }
  return tables;
}

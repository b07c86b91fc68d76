import { describe, expect, test } from 'vitest';
import { errorOfMiddleHalf, meanOfMiddleHalf, meanOfStretches } from '../bench/app/statistics.ts';
import { takeTurns } from '../bench/app/turns.ts';
import { takeSendingTurns } from '../bench/sending-turns.ts';
import { floorsOf, measureUntilSteady, wantsRounds } from '../bench/steady-rounds.ts';

/** Gives values that lie about 0 with a standard deviation of 1, the same ones for a seed. */
function noiseFrom(seed) {
  let state = seed;
  const uniform = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

describe("the benchmark's statistics", () => {
  test.each([8, 12, 16, 40])('the spread of %i rounds holds the true value about 19 times in 20', (rounds) => {
    const noise = noiseFrom(rounds);
    const holds = Array.from({ length: 2000 }, () => {
      const values = Array.from({ length: rounds }, () => 100 + 10 * noise());
      return Math.abs(meanOfMiddleHalf(values) - 100) <= errorOfMiddleHalf(values);
    });
    const share = holds.filter(Boolean).length / holds.length;
    expect(share).toBeGreaterThan(0.92);
    expect(share).toBeLessThan(0.97);
  });

  test('a lone long turn is left out, and a level that lasts is counted', () => {
    const turns = [...Array(36).fill(40), ...Array(12).fill(20)];
    turns[5] = 5000;
    expect(meanOfStretches(turns)).toBe(35);
  });

  test("urql's own time is taken from a hook's turn, and not from the floor's", async () => {
    const ms = { none: 2, floor: 1, lens: 5 };
    const added = await takeTurns(['floor', 'lens'], { count: 100, passes: 12 }, async (hook) => ms[hook]);
    expect(added).toEqual({ none: 20, floor: 10, lens: 30 });
  });

  test('sending gives one figure, whether it is measured in whole turns or in two parts', async () => {
    const insideMs = { none: 2, floor: 1, lens: 5 };
    const run = async (hook, count) => insideMs[hook] * count;
    const app = {
      run,
      compare: (hooks, turns) => takeTurns(hooks, turns, (hook) => run(hook, turns.count)),
      async runAndSend(hook, count) {
        const [clockMs, askingMs, sendingMs] = [await run(hook, count), 7, hook === 'lens' ? 4 * count : 0];
        return { clockMs, cpuMs: clockMs + askingMs + sendingMs };
      },
    };
    const [timed, long] = [1, 5].map((count) => ({ count, passes: 6 }));
    const expected = { floor: 1000, lens: 7000 };
    expect(await takeSendingTurns(app, { hook: 'lens', timed, sent: long })).toMatchObject(expected);
    expect(await takeSendingTurns(app, { hook: 'lens', timed, batches: long })).toMatchObject(expected);
  });
});

describe('rounds until a figure is steady', () => {
  /** Each plan's true ratio is 3, with `deviation` as the share by which a round is off. */
  async function rowsOf(plans, { seed = 1, askedRounds = undefined } = {}) {
    const noise = noiseFrom(seed);
    const sit = (use) => use(async ({ deviation }) => ({ floor: 10, lens: 30 * (1 + deviation * noise()) }));
    const setting = { title: 'A table', plans: plans.map((plan) => ({ hook: 'lens', ...plan })), sit };
    return (await measureUntilSteady([setting], askedRounds, () => {}))[0];
  }
  const judgedWith = (deviation) => ({ deviation, targets: [1, 1] });

  test('a noisy figure gets more rounds, and one that never settles is given up', async () => {
    const [quiet, noisy, wild, unjudged] = await rowsOf([...[0.01, 0.14, 1].map(judgedWith), { deviation: 1 }]);
    expect([quiet, wild, unjudged].map(({ rounds }) => rounds.length)).toEqual([16, 60, 12]);
    expect(noisy.rounds.length).toBeGreaterThan(16);
    expect([quiet, noisy, wild].map(wantsRounds)).toEqual([false, false, true]);
  });

  test('a number of rounds that was asked for is kept to', async () => {
    const rows = await rowsOf([judgedWith(0.01), judgedWith(1), { deviation: 1 }], { askedRounds: 18 });
    expect(rows.map(({ rounds }) => rounds.length)).toEqual([18, 18, 18]);
  });

  test("a plan's repeats make one round, of their mean", async () => {
    const times = [10, 20, 60, 1, 2, 6];
    const sit = (use) => use(async () => ({ floor: 3, lens: times.shift() }));
    const [[row]] = await measureUntilSteady([{ plans: [{ hook: 'lens', repeats: 3 }], sit }], 2, () => {});
    expect(row.rounds).toEqual([30, 3].map((lens) => ({ floor: 3, lens: expect.closeTo(lens) })));
  });

  test('two runs seldom differ by a tenth, where single rounds mostly do', async () => {
    const plans = Array(300).fill(judgedWith(0.15));
    const [first, second] = [await rowsOf(plans, { seed: 1 }), await rowsOf(plans, { seed: 2 })];
    const differing = (figureOf) =>
      first.filter((row, index) => Math.abs(Math.log(figureOf(row) / figureOf(second[index]))) > Math.log(1.1)).length;
    expect(differing(({ rounds }) => floorsOf(rounds, 'lens')[0])).toBeGreaterThan(150);
    expect(differing(({ rounds }) => meanOfMiddleHalf(floorsOf(rounds, 'lens')))).toBeLessThan(15);
  });
});

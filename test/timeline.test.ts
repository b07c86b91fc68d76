import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FilterRun, NO_FILTER } from '../src/panel/timeline/filter';
import { parseTerms } from '../src/panel/timeline/filter-terms';
import { hitTest, spanPx, visibleStretches } from '../src/panel/timeline/lanes/lane-geometry';
import { TRUE_SCALE as axis } from '../src/panel/timeline/time/axis';
import { ticksOf } from '../src/panel/timeline/time/ruler-marks';
import { boundsOf, clampRange, toPx, toTime, zoomRange } from '../src/panel/timeline/time/view';
import { ADD_TODO, ME, recordedApp, TODO, TODOS, watch } from './support/app';
import { sessionOf } from './support/session';

const START = 1.8e12;

describe('the view', () => {
  test('zooming keeps the instant under the pointer where it is', () => {
    const holds = (span, x, factor) => {
      const scale = { start: START, end: START + span, width: 800, axis };
      const about = toTime(scale, x);
      expect(toPx({ ...zoomRange(scale, about, factor / 10), width: 800, axis }, about)).toBeCloseTo(x, 0);
    };
    fc.assert(fc.property(fc.integer({ min: 1, max: 1e7 }), fc.nat(800), fc.integer({ min: 1, max: 50 }), holds), {
      seed: 1,
    });
  });

  test('a range is kept inside the recording, at its own length', () => {
    expect(clampRange({ start: 90, end: 120 }, { start: 0, end: 100 })).toEqual({ start: 70, end: 100 });
  });

  test('ticks are round offsets, with as many digits as tell them apart', () => {
    const labels = (from, to) =>
      ticksOf({ start: START + from, end: START + to, width: 400, axis }, START).map(({ label }) => label);
    expect(labels(-50, 700)).toEqual(['0 ms', '200 ms', '400 ms', '600 ms']);
    expect(labels(61_000, 61_006)).toEqual(['1:01.000', '1:01.002', '1:01.004', '1:01.006']);
  });

  test('a 5 ms request in ten minutes is visible, and can be hit', () => {
    const scale = { ...boundsOf(START, START + 600_000, 800), width: 800, axis };
    const run = { start: START + 300_000 };
    const request = { start: run.start, end: run.start + 5, run };
    const [left, right] = spanPx(scale, request, scale.end);
    expect(right - left).toBeGreaterThanOrEqual(4);
    expect(hitTest({ marks: {}, requests: { items: [request] }, runs: [run] }, scale, scale.end, left + 1)).toEqual({
      run,
      request,
    });
  });

  test('a lane costs its width and not its events, and a crowd never hides an error', () => {
    const marksOf = (type, times) => times.map((time) => ({ type, at: START + time }));
    const crowded = Array.from({ length: 100_000 }, (_, index) => index);
    const marks = {
      miss: marksOf('miss', [20_000, 150_000]),
      hit: marksOf('hit', crowded),
      error: marksOf('error', [20_000]),
    };
    const layers = visibleStretches(marks, { start: START, end: START + 200_000, width: 1000, axis });
    expect(
      layers.map(([type, stretches]) => `${type} ${stretches.map((ends) => ends.map(Math.round).join('-'))}`),
    ).toEqual(['miss 742-742', 'hit 4-300,306-504', 'error 105-105']);
  });
});

test('the filter', async () => {
  const { client, server, recorder } = await recordedApp();
  const todos = watch(client.query(TODOS, {}));
  await todos.fresh();
  await client.mutation(ADD_TODO, {});
  await todos.fresh(2);
  await client.query(TODO, { id: 'x(7' });
  await client.query(TODO, { id: 'x(7' });
  server.failures = 1;
  await client.query(ME, {});
  const { runs } = sessionOf(recorder);
  const matches = (filter) => {
    const filterRun = new FilterRun({ ...NO_FILTER, ...filter });
    const verdicts = runs.map((run) => {
      const steps = filterRun.judge(run);
      for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
    });
    const byOperation = new Map(runs.map(({ operation }, index) => [operation, verdicts[index].operation]));
    return {
      runs: runs.filter((_, index) => verdicts[index].run),
      operations: [...byOperation.keys()].filter((operation) => byOperation.get(operation)),
    };
  };
  const rows = (filter) => matches(filter).operations.map(({ label }) => label);

  expect(rows({ text: 'addtodo' })).toEqual(['AddTodo']);
  expect(rows({ text: 'x(7' })).toEqual(['Todo']);
  expect(rows({ text: 'New' })).toEqual(['Todos', 'AddTodo']);
  expect(rows({ text: '-new' })).toEqual(['Todo', 'Me']);
  expect(rows({ text: '/^todos?$/ -write' })).toEqual(['Todo']);
  expect(rows({ text: '"service unavailable"' })).toEqual(['Me']);
  expect(rows({ kinds: ['mutation'] })).toEqual(['AddTodo']);
  expect(rows({ outcomes: ['Errors', 'Cached'] })).toEqual(['Todo', 'Me']);
  expect(rows({ client: 'Client 2' })).toEqual([]);
  expect(matches({ outcomes: ['Refetched'] }).runs.map(({ id }) => id)).toEqual([3]);
  expect(parseTerms('me /(/')).toMatchObject({
    terms: [{ isNegated: false }],
    error: expect.stringContaining('Invalid'),
  });
});

import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { recordTracker } from '../harness/tracker/record';
import { DocumentTable, tableByDocument } from '../src/model/by-document';
import { differingFirst, spreadOf } from '../src/model/differing-variables';
import { isRefetch } from '../src/model/refetch';
import { RunningTotals } from '../src/model/running-totals';
import { SortedList } from '../src/model/sorted-list';
import { Story } from '../src/model/story';
import { totalsOf } from '../src/model/totals';
import { formatOffset } from '../src/model/wording/offsets';
import { sentenceText } from '../src/model/wording/sentence';
import {
  describeBranch,
  describeDestination,
  describeEffects,
  describeOpening,
  describeRoots,
} from '../src/model/wording/story-words';
import { COLUMN_PX, forEachColumn, isDense } from '../src/panel/timeline/lanes/columns';
import { forEachSpan } from '../src/panel/timeline/lanes/lane-geometry';
import { GroupRow, LaneIndex } from '../src/panel/timeline/lanes/lane-index';
import { StoryRows } from '../src/panel/timeline/story/story-rows';
import { surroundingsOf } from '../src/panel/timeline/surroundings';
import { FOLD_MS, IDLE_MS, TimeAxis, TRUE_SCALE } from '../src/panel/timeline/time/axis';
import { foldedAxisOf, MAX_WAIT_MS } from '../src/panel/timeline/time/folding';
import { foldsOf, routesOf, ticksOf } from '../src/panel/timeline/time/ruler-marks';
import { toPx } from '../src/panel/timeline/time/view';
import { readRecording } from '../src/recording/read-file';
import { GATED, ON_TODO, recordedApp, TODO, TODOS, TOGGLE, until, watch } from './support/app';
import { arranged } from './support/arranged';
import { sessionOf } from './support/session';

let events;
beforeAll(async () => {
  events = readRecording(await recordTracker()).events;
});

const lanes = () => new LaneIndex();
function table() {
  const documents = new DocumentTable();
  return { documents, update: (run, verdict) => documents.update(run, verdict.run) };
}
function story(session) {
  const told = new Story(session);
  return { told, update: (run, verdict) => told.update(run, verdict.run) };
}

/** The same events as another log would have them, a little later, and delivered after all of the first log's. */
function withLateSource(first, name, laterMs) {
  const copy = JSON.parse(
    JSON.stringify(first).replaceAll('"log":"recorder"', `"log":"late","source":{"kind":"server","name":"${name}"}`),
  );
  return [...first, ...copy.map((event) => ({ ...event, at: event.at + laterMs }))];
}

const isInOrder = (times) => times.every((time, index) => !index || times[index - 1] <= time);

describe('folding', () => {
  const stretches = fc.array(fc.tuple(fc.nat(100_000), fc.nat(3000)), { minLength: 1, maxLength: 30 });
  const axisOf = (list) => {
    const axis = new TimeAxis();
    for (const [start, length] of list) {
      axis.addActivity(start, start + length);
      axis.toAxis(start);
    }
    return axis;
  };

  test('the map runs both ways, keeps the length of activity, and ignores the order of arrival', () => {
    const holds = (list, time) => {
      const axis = axisOf(list);
      expect(axis.toTime(axis.toAxis(time))).toBeCloseTo(time, 3);
      expect(axis.toAxis(time + 1)).toBeGreaterThan(axis.toAxis(time));
      expect(axis.toAxis(time)).toBeCloseTo(axisOf(list.toSorted(([a], [b]) => a - b)).toAxis(time), 3);
      for (const [start, length] of list)
        expect(axis.toAxis(start + length) - axis.toAxis(start)).toBeCloseTo(length, 3);
    };
    fc.assert(fc.property(stretches, fc.integer({ min: -1000, max: 110_000 }), holds), { seed: 1 });
  });

  test('the threshold is absolute, and later activity moves nothing before it', () => {
    const axis = axisOf([
      [0, 10],
      [10 + IDLE_MS, 0],
      [11 + 2 * IDLE_MS, 0],
    ]);
    const positions = () => [10 + IDLE_MS, 11 + 2 * IDLE_MS].map((time) => axis.toAxis(time));
    expect(positions()).toEqual([10 + IDLE_MS, 10 + IDLE_MS + FOLD_MS]);
    axis.addActivity(3_600_000);
    expect(positions()).toEqual([10 + IDLE_MS, 10 + IDLE_MS + FOLD_MS]);
  });

  test('a wait for an answer is activity, up to a limit, but a mounted query and an open subscription are not', async () => {
    const { client, server, recorder } = await recordedApp();
    await watch(client.query(TODOS, {})).fresh();
    watch(client.subscription(ON_TODO, {}));
    const axisAfter = (session, ms) => {
      for (let tick = 0; tick < ms; tick += 1000) foldedAxisOf(session, session.end + tick);
      return foldedAxisOf(session, session.end + ms);
    };
    const busyMsAfter = (ms) => {
      const session = sessionOf(recorder);
      return axisAfter(session, ms).end - session.end;
    };
    expect(busyMsAfter(600_000)).toBe(0);
    watch(client.query(GATED, { name: 'never' }));
    expect(busyMsAfter(5000)).toBe(5000);
    const session = sessionOf(recorder);
    expect(axisAfter(session, 600_000).end).toBe(session.runs.at(-1).start + MAX_WAIT_MS);
    // Part of the way through a backlog, the run's end may be in the next batch.
    const backlog = sessionOf(recorder);
    expect(foldedAxisOf(backlog, backlog.end + 600_000).end).toBe(backlog.end);
    server.open('never');
  });

  test('ten minutes fold to a tenth, and every tick, fold and route stands where the map puts it', () => {
    const { session } = arranged(withLateSource(events, 'API', 2000), lanes, {
      every: 50,
      onStep: (live) => foldedAxisOf(live, live.end),
    });
    const axis = foldedAxisOf(session, session.end);
    const scale = { start: axis.toAxis(session.start), end: axis.toAxis(session.end), width: 800, axis };
    expect(session.end - session.start).toBeGreaterThan(600_000);
    expect(scale.end - scale.start).toBeLessThan(60_000);
    const folds = foldsOf(scale);
    expect(folds.length).toBeGreaterThan(30);
    expect(session.events.filter(({ at }) => folds.some(({ start, end }) => at > start && at < end))).toEqual([]);
    for (const { x, label } of ticksOf(scale, session.start)) {
      const [minutes, seconds] = label.split(':').map(Number);
      const time = session.start + (minutes * 60 + seconds) * 1000;
      expect(x).toBeGreaterThanOrEqual(toPx(scale, time - 501));
      expect(x).toBeLessThanOrEqual(toPx(scale, time + 501));
    }
    const routes = session.routes.toSorted((a, b) => a.at - b.at);
    const marks = routesOf(scale, routes);
    expect(marks.length).toBeGreaterThan(20);
    for (const { x, route } of marks) expect(Math.abs(toPx(scale, route.at) - x)).toBeLessThanOrEqual(8);
  });
});

describe('groups', () => {
  const print = (index) =>
    index.groupedRows(new Set()).map(({ totals, lane }) => ({
      totals,
      runs: lane.runs.map(({ id }) => id),
      requests: lane.requests.items.map(({ start }) => start),
      longest: lane.lifetimes.furthest?.map(({ start }) => start),
      marks: Object.entries(lane.marks)
        .filter(([, marks]) => marks.length)
        .map(([type, marks]) => `${type} ${marks.map(({ at }) => at)}`)
        .sort(),
    }));

  test('each document has one row, whose lane holds all its runs and marks its failed attempts', () => {
    const { session, arrangement } = arranged(events, lanes);
    const rows = arrangement.groupedRows(new Set());
    expect(rows).toHaveLength(10);
    expect(rows.flatMap(({ lane }) => lane.runs)).toHaveLength(session.runs.length);
    const retried = session.runs.filter(({ requests }) => requests.length > 1);
    expect(retried.length).toBeGreaterThan(0);
    expect(new Set(rows.flatMap(({ lane }) => lane.marks.failed ?? []).map(({ run }) => run))).toEqual(
      new Set(retried),
    );
    const group = rows.find((row) => row instanceof GroupRow);
    expect(arrangement.groupedRows(new Set([group.key]))).toHaveLength(10 + group.members.size);
  });

  test.each([{}, { text: '-crash' }, { outcomes: ['Errors', 'Refetched'] }])(
    'rows kept up event by event equal rows made at once, with the filter %j',
    (filter) => {
      const mixed = [...events, ...JSON.parse(JSON.stringify(events).replaceAll('"log":"recorder"', '"log":"late"'))];
      const atOnce = print(arranged(mixed, lanes, { filter }).arrangement);
      expect(print(arranged(mixed, lanes, { filter, every: 1 }).arrangement)).toEqual(atOnce);
      expect(atOnce.length).toBeGreaterThan(2);
      for (const { requests } of atOnce) expect(isInOrder(requests)).toBe(true);
    },
  );

  test('each source has its own rows, in time order, whichever reported first', () => {
    const rows = arranged(withLateSource(events, 'API', -50), lanes).arrangement.groupedRows(new Set());
    expect(rows).toHaveLength(20);
    expect(rows.slice(0, 2).map(({ operation }) => operation.client.info.source?.name)).toEqual(['API', undefined]);
  });

  test('a peek takes its request and its miss out of the merged lane again', async () => {
    const { client, recorder } = await recordedApp();
    await client.query(TODO, { id: '1' });
    client.readQuery(TODO, { id: '2' });
    const { arrangement } = arranged(readRecording(recorder.save()).events, lanes, { every: 1 });
    const [{ lane, totals }] = arrangement.groupedRows(new Set());
    expect([lane.requests.items.length, lane.marks.miss.length, totals.runs, totals.peeks]).toEqual([1, 1, 1, 1]);
  });

  test('a long span is drawn, however many short ones start after it', () => {
    const items = [
      { start: 0, end: 900 },
      ...Array.from({ length: 50 }, (_, index) => ({ start: index + 1, end: index + 2 })),
    ];
    const drawn = [];
    const scale = { start: 500, end: 1000, width: 500, axis: TRUE_SCALE };
    forEachSpan({ items, furthest: items.map(() => items[0]) }, scale, 1000, (_left, right) => drawn.push(right));
    expect(drawn).toEqual([400]);
  });

  test('a dense lane drawn by columns covers the same times, and hides no refetch', () => {
    const { session, arrangement } = arranged(events, lanes, { every: 3 });
    const scale = { start: session.start, end: session.end + 1, width: 200, axis: TRUE_SCALE };
    const { requests } = arrangement.groupedRows(new Set()).find(({ first }) => first?.label === 'Issue').lane;
    expect(isDense(requests.index, scale)).toBe(true);
    const [covered, refetched] = [new Set(), new Set()];
    forEachColumn(
      requests.index,
      scale,
      session.end,
      (left, hasRefetch) => covered.add(left) && hasRefetch && refetched.add(left),
    );
    const columnOf = (time) => Math.floor(toPx(scale, time) / COLUMN_PX) * COLUMN_PX;
    expect(covered).toEqual(new Set(requests.items.flatMap(({ start, end }) => [columnOf(start), columnOf(end)])));
    expect(refetched).toEqual(
      new Set(requests.items.filter(({ run }) => isRefetch(run)).map(({ start }) => columnOf(start))),
    );
  });

  test('a label leads with what differs, and shows a cursor from where it parts from the others', () => {
    const label = (siblings, mayShorten = () => true) => {
      const texts = siblings.map((variables) => JSON.stringify(variables));
      return differingFirst(texts.at(-1), spreadOf(texts), mayShorten);
    };
    const page = (after) => ({ searchTerm: 'urql', first: 10, after });
    const pages = [page(undefined), page('Y3Vyc29yOnYyOpK5MTA'), page('Y3Vyc29yOnYyOpK5MjA')];
    expect(label(pages)).toBe('{"after":"…5MjA","searchTerm":"urql","first":10}');
    expect(label(pages, () => false)).toContain('"after":"Y3Vyc29yOnYyOpK5MjA"');
    expect(label([1, 2].map((n) => ({ a: 1, input: { sort: 'new', page: n } })))).toBe(
      '{"input":{"page":2,"sort":"new"},"a":1}',
    );
    expect(differingFirst('not JSON', spreadOf(['{', '[1]']), () => true)).toBe('not JSON');
  });
});

describe('the story', () => {
  const lineOf = (step) =>
    (sentenceText([...describeOpening(step), ...describeDestination(step)]) || step.roots[0].operation.label) +
    (step.input || step.route ? describeRoots(step) : '') +
    (describeEffects(step.counts) && ` → ${describeEffects(step.counts)}`);
  const linesOf = (list, options) => arranged(list, story, options).arrangement.told.steps.map(lineOf);
  const without = (...names) =>
    events.filter(({ type }) => !names.includes(type)).map(({ trigger, ...event }) => event);

  test('tells each input with what followed, and leaves a poll alone', () => {
    const lines = linesOf(events);
    expect(lines.slice(0, 5)).toEqual([
      'Viewer',
      'Projects',
      'Issues',
      'Click on link “#1006” → /issues/1006 → Issue, then Author and Comments',
      'Unread',
    ]);
    expect(lines).toContain('Click on button “Close” → CloseIssue → 2 refetches, 1 changed nothing');
    expect(lines.filter((line) => line.includes('Unread') && line !== 'Unread')).toEqual([]);
    expect(linesOf(events, { every: 1 })).toEqual(lines);
  });

  test('reads without inputs, and without routes too', () => {
    expect(linesOf(without())).toContain('Route /issues/1006, then Issue, Author and Comments');
    expect(linesOf(without('route'))).toContain('CloseIssue → 2 refetches, 1 changed nothing');
  });

  test('with every step open, each run is on exactly one row, in time order across sources', () => {
    const { session, arrangement } = arranged(withLateSource(events, 'API', -50), story, { every: 7 });
    const { told } = arrangement;
    expect(isInOrder(told.steps.map(({ at }) => at))).toBe(true);
    const rows = new StoryRows(told, told.steps);
    const runs = Array.from({ length: rows.length }, (_, index) => {
      const { step, branch } = rows.at(index);
      expect(rows.indexOf(step, branch?.run.id)).toBe(index);
      return branch?.run ?? (step.input || step.route ? [] : step.roots[0]);
    }).flat();
    expect(runs.map(({ id }) => id).sort((a, b) => a - b)).toEqual(session.runs.map(({ id }) => id));
    const close = told.steps.find(({ input }) => input?.target.includes('Close'));
    expect(
      told
        .branchesOf(close)
        .map((branch) => `${branch.depth} ${branch.run.operation.label} ${describeBranch(branch, close)}`),
    ).toEqual(['0 CloseIssue ', '1 Issues refetched, changed nothing', '1 Issue refetched']);
  });
});

describe('the table by document', () => {
  test('counts what the server and the cache really did', async () => {
    const { client, server, recorder } = await recordedApp();
    const todos = watch(client.query(TODOS, {}));
    const first = watch(client.query(TODO, { id: '1' }));
    await Promise.all([todos.fresh(), first.fresh()]);
    await client.query(TODO, { id: '2' });
    await client.query(TODO, { id: '2' });
    await client.mutation(TOGGLE, { id: '1' });
    await until(
      () => todos.results.at(-1).data.todos[0].done && first.results.filter(({ stale }) => !stale).length > 1,
    );
    server.failures = 1;
    await client.query(TODO, { id: '3' });
    const { runs } = sessionOf(recorder);
    const rows = tableByDocument(runs);
    expect(rows).toMatchObject([
      { label: 'Todo', runs: 5, requests: 4, cacheShare: 1 / 4, errors: 1, unchangedRefetches: 1 },
      { label: 'Todos', runs: 2, requests: 2, cacheShare: 0, errors: 0, unchangedRefetches: 0 },
      { label: 'Toggle', runs: 1, requests: 1, cacheShare: undefined },
    ]);
    const fresh = todos.results.filter(({ stale }) => !stale);
    expect(rows[1].bytes).toBe(fresh.reduce((sum, { data }) => sum + JSON.stringify(data).length, 0));
    const times = runs
      .filter((run) => run.operation.label === 'Todo' && run.requests.length)
      .map(({ start, end }) => end - start)
      .sort((a, b) => a - b);
    expect([rows[0].medianMs, rows[0].slowestMs]).toEqual([(times[1] + times[2]) / 2, times[3]]);
  });

  test('it and the totals, kept up event by event, equal those made at once', () => {
    let totals;
    const onStep = (session) => {
      totals ??= new RunningTotals(session);
      expect(totals.read()).toEqual(totalsOf(session.runs));
    };
    const { session, arrangement } = arranged(events, table, { every: 1, onStep });
    const figures = (rows) => rows.map(({ document, totalMs, ...row }) => row);
    expect(figures(arrangement.documents.rows())).toEqual(figures(tableByDocument(session.runs)));
  });
});

test('a frame holds a waterfall whole, and a mutation with its refetches and nothing else', () => {
  const { session } = arranged(events, lanes);
  const around = (label) =>
    surroundingsOf(
      session.runs.find(({ operation }) => operation.label === label),
      session,
      session.end,
    );
  const labels = ({ operations }) => operations.map(({ label }) => label);
  for (const label of ['Viewer', 'Projects', 'Issues'])
    expect(labels(around(label))).toEqual(['Viewer', 'Projects', 'Issues']);
  expect(around('Viewer').range).toEqual({ start: session.runs[0].start, end: session.runs[2].end });
  expect(labels(around('CloseIssue'))).toEqual(['CloseIssue', 'Issues', 'Issue']);
});

test('a sorted list is sorted, whatever is added, removed and read', () => {
  const holds = (batches) => {
    const list = new SortedList((a, b) => a - b);
    let plain = [];
    for (const batch of batches) {
      for (const item of batch) list.add(item);
      if (batch.length) list.remove(batch[0]);
      plain = [...plain, ...batch.slice(1)].sort((a, b) => a - b);
      expect(list.items).toEqual(plain);
    }
  };
  fc.assert(fc.property(fc.array(fc.array(fc.nat(50), { maxLength: 80, size: 'max' })), holds), {
    seed: 1,
    numRuns: 40,
  });
});

test('an offset keeps its milliseconds at any length', () => {
  expect([130.4, 59_999.6, 184_166, 3_784_166].map((ms) => formatOffset(ms))).toEqual([
    '0:00.130',
    '1:00.000',
    '3:04.166',
    '1:03:04.166',
  ]);
});

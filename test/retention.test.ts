import { expect, test } from 'vitest';
import { analyze } from '../src/recording';
import { writeRecording } from '../src/recording/write-file';
import { ADD_TODO, recordedApp, TODO, TODOS, watch } from './support/app';
import { sessionOf } from './support/session';

test.each([
  ['events', { maxEvents: 100, maxChars: 1e9 }],
  ['size', { maxEvents: 1e9, maxChars: 20_000 }],
])('past its limit on %s a session drops the oldest, counts them, and still finds causes', async (_, retention) => {
  const { client, recorder } = await recordedApp();
  const todos = watch(client.query(TODOS, {}));
  for (let id = 100; id < 200; id++) await client.query(TODO, { id });
  await client.mutation(ADD_TODO, {});
  await todos.fresh(2);

  const total = sessionOf(recorder).events.length;
  const session = sessionOf(recorder, retention);
  expect(session.events.length).toBeLessThanOrEqual(100);
  expect(session.operations.length).toBeLessThan(20);
  expect(session.events.length + session.lost.retention).toBe(total);
  expect(session.runs.at(-1).cause).toEqual({ type: 'invalidation', run: 102, typenames: ['Todo'], inferred: true });
  const saved = writeRecording({ savedAt: Date.now(), events: session.eventsWithLosses() });
  expect(analyze(saved).dropped).toBe(session.lost.retention);
});

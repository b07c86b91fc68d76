import { cacheExchange, fetchExchange, mapExchange } from '@urql/core';
import urql, { useQuery } from '@urql/vue';
import { expect, onTestFinished, test } from 'vitest';
import { createApp, effectScope, nextTick, reactive } from 'vue';
import { recordedApp, TODO } from './support/app';

/** Steps a Vue query through todos that are cached already, so that urql itself reads no variable as it subscribes. */
async function stepThroughCache(mode) {
  const dispatched = [];
  const note = mapExchange({ onOperation: ({ kind, key }) => void dispatched.push([kind, key]) });
  const { client, analysis } = await recordedApp({ mode, exchanges: [note, cacheExchange, fetchExchange] });
  for (const id of [1, 2]) await client.query(TODO, { id });

  const variables = reactive({ id: 1 });
  const scope = effectScope();
  onTestFinished(() => scope.stop());
  const app = createApp({}).use(urql, client);
  app.runWithContext(() => scope.run(() => useQuery({ query: TODO, variables })));
  variables.id = 2;
  await nextTick();
  return { dispatched, analysis };
}

test.each(['exchange', 'attach'])('recording by %s makes no Vue effect depend on a variable', async (mode) => {
  const { dispatched, analysis } = await stepThroughCache(mode);
  expect(dispatched).toEqual((await stepThroughCache('none')).dispatched);
  expect(analysis().runs.map((run) => run.variables.id)).toEqual([1, 2, 1, 2]);
});

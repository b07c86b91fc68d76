import { queryStore } from '@urql/svelte';
import { provideClient, useQuery } from '@urql/vue';
import { expect, onTestFinished, test } from 'vitest';
import { computed, createRenderer, h, nextTick, ref } from 'vue';
import { appFramesOf, parseSetUp, parseStack } from '../src/model/stack-frames';
import { recordedApp, TODO, until } from './support/app';

const callersOf = (events) => events.map(({ stack }) => appFramesOf(stack)[0]?.name);

/** Mounts components with a renderer that draws nothing. */
function mount(client, components) {
  const nodes = new Proxy({}, { get: () => () => ({}) });
  const app = createRenderer(nodes).createApp({
    setup() {
      provideClient(client);
      return () =>
        h(
          'div',
          components.map((setup) => h({ setup, render: () => null })),
        );
    },
  });
  app.mount({});
  onTestFinished(() => app.unmount());
}

test('each of two Vue components with one document keeps its own set-up through changes of its variables', async () => {
  const { client, events } = await recordedApp();
  const page = ref(0);
  const variablesOf = (side) => computed(() => ({ id: `${side}${page.value}` }));
  mount(client, [
    function left() {
      useQuery({ query: TODO, variables: variablesOf('left') });
    },
    function right() {
      useQuery({ query: TODO, variables: variablesOf('right') });
    },
  ]);
  for (const count of [2, 4]) {
    await until(() => events('result').length === count);
    page.value++;
    await nextTick();
  }
  const operations = events('operation');
  expect(callersOf(operations)).toEqual(['left', 'right', 'left', 'right', 'left', 'right']);
  expect(operations.map(({ stack }) => parseSetUp(stack).length > 0)).toEqual([false, false, true, true, true, true]);
});

test('a Vue query that was paused from the start borrows no other’s set-up', async () => {
  const { client, events } = await recordedApp();
  const pause = ref(true);
  mount(client, [
    function eager() {
      useQuery({ query: TODO, variables: { id: 1 } });
    },
    function paused() {
      useQuery({ query: TODO, variables: { id: 2 }, pause });
    },
  ]);
  await until(() => events('result').length === 1);
  pause.value = false;
  await until(() => events('result').length === 2);
  expect(callersOf(events('operation'))).toEqual(['eager', undefined]);
});

test('a Svelte store is traced to where it was made, not to where it was first read', async () => {
  const { client, events } = await recordedApp();
  const makeStore = () => queryStore({ client, query: TODO, variables: { id: 1 } });
  onTestFinished(makeStore().subscribe(() => {}));
  const [{ stack }] = events('operation');
  expect(
    parseStack(stack)
      .map(({ name }) => name)
      .slice(0, 2),
  ).toEqual(['queryStore', 'makeStore']);
});

import { Client, cacheExchange, fetchExchange, ssrExchange } from '@urql/core';
import { expect, test } from 'vitest';
import { observeClient } from '../src/client-hook/observe-client';
import { Session } from '../src/model/session';
import { sentenceText } from '../src/model/wording/sentence';
import { DEFAULT_LIMITS, EventLog } from '../src/page-log/event-log';
import { serverForTest, TODO, TODOS, watch } from './support/app';

const TYPES = /^(hydrated|fetched-again|server-)/;

/** A server and a page with a log each, on one API. */
async function site() {
  const api = await serverForTest();
  const logs = { server: new EventLog('server', DEFAULT_LIMITS), browser: new EventLog('browser', DEFAULT_LIMITS) };
  const clientOn = (kind, ssr) => {
    const hook = ({ client, forward }) =>
      observeClient(client, logs[kind], 'exchange', { source: { kind, name: kind } }).around(forward);
    return new Client({ url: api.url, exchanges: [hook, cacheExchange, ssr, fetchExchange] });
  };
  return {
    async render(...requests) {
      const ssr = ssrExchange({ isClient: false });
      const client = clientOn('server', ssr);
      for (const [query, variables] of requests) await client.query(query, variables);
      return ssr.extractData();
    },
    hydrate: (initialState, options) => clientOn('browser', ssrExchange({ isClient: true, initialState, ...options })),
    /** The page's events come first, as they may through the viewer. */
    read(kinds = ['browser', 'server'], lateByMs = 0) {
      const session = new Session();
      for (const kind of kinds)
        for (let seq = 1; seq <= logs[kind].last; seq++) {
          const event = logs[kind].read(seq);
          session.add({ ...event, at: event.at + (kind === 'browser' ? lateByMs : 0) });
        }
      const on = (kind) => session.runs.filter(({ info }) => info.client.log === kind);
      const notes = on('browser').map((run) => session.notesOf(run).find(({ type }) => TYPES.test(type)));
      const texts = notes.map((note) => note && sentenceText(note.sentence).replace(/[\d.]+ m?s after/, 'just after'));
      return { session, notes, texts, server: on('server'), browser: on('browser') };
    },
  };
}

test('a hydrated result links to the run that fetched it, among other renders, and back', async () => {
  const { render, hydrate, read } = await site();
  await render([TODO, { id: 1 }]);
  const state = await render([TODO, { id: 1 }], [TODO, { id: 1 }]);
  await render([TODO, { id: 2 }]);
  await hydrate(state).query(TODO, { id: 1 });
  await render([TODO, { id: 1 }]);

  const { session, notes, texts, server, browser } = read();
  expect(texts).toEqual(['Hydrated with the result of the server’s run of Todo.']);
  expect(notes[0].sentence[1]).toBe(server[1]);
  const hydratedBy = (run) => session.consequencesOf(run).find(({ label }) => label === 'Hydrated')?.runs[0];
  expect(server.map((run) => hydratedBy(run) === browser[0])).toEqual([false, true, false, false, false]);
});

test('a server-rendered run points to the viewer only if no server is recorded', async () => {
  const { render, hydrate, read } = await site();
  const state = await (await site()).render([TODOS, {}]);
  await hydrate(state).query(TODOS, {});
  await render([TODO, { id: 1 }]);
  expect(read(['browser']).notes).toMatchObject([{ type: 'server-not-recorded', code: /connectViewer/ }]);
  expect(read().notes).toMatchObject([{ type: 'server-run-missing' }]);
});

test('fetching again says which variables differ, for each row of a list', async () => {
  const { render, hydrate, read } = await site();
  const client = hydrate(await render([TODO, { id: '1' }], [TODO, { id: '2' }]));
  await Promise.all([client.query(TODO, { id: 1 }), client.query(TODO, { id: 2 })]);
  expect(read().texts).toEqual([
    'Fetched in the browser just after the server ran Todo with other variables: $id was "1", not 1.',
    'Fetched in the browser just after the server ran Todo with other variables: $id was "2", not 2.',
  ]);
  expect(read(undefined, 60_000).texts).toEqual([undefined, undefined]);
});

test.each([
  [/same variables, but this client did not have its result/, (hydrate) => hydrate({}).query(TODOS, {})],
  [
    /the policy here is network-only\.$/,
    (hydrate, state) => hydrate(state).query(TODOS, {}, { requestPolicy: 'network-only' }),
  ],
  [/a document with other text\.$/, (hydrate, state) => hydrate(state).query('query Todos { todos { id } }', {})],
  [
    /with staleWhileRevalidate\.$/,
    (hydrate, state) => watch(hydrate(state, { staleWhileRevalidate: true }).query(TODOS, {})).fresh(),
  ],
])('fetching again is explained: %s', async (reason, ask) => {
  const { render, hydrate, read } = await site();
  await ask(hydrate, await render([TODOS, {}]));
  expect(read().texts.at(-1)).toMatch(reason);
});

test('what a page asks for after it has used the server’s result is no repeat', async () => {
  const { render, hydrate, read } = await site();
  const client = hydrate(await render([TODO, { id: 1 }]));
  await client.query(TODO, { id: 1 });
  await client.query(TODO, { id: 2 });
  await client.query(TODO, { id: 1 }, { requestPolicy: 'network-only' });
  expect(read().notes.map((note) => note?.type)).toEqual(['hydrated', undefined, undefined]);
});

import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { onTestFinished, vi } from 'vitest';
import { analyze, createRecorder } from '../../src/recording';
import { readRecording } from '../../src/recording/read-file';
import { startServer } from './server';

export const TODOS = 'query Todos { todos { id text done } }';
export const ME = 'query Me { me { id name } }';
export const TODO = 'query Todo($id: ID!) { todo(id: $id) { id text } }';
export const GATED = 'query Gated($name: String!) { gated(name: $name) }';
export const ADD_TODO = 'mutation AddTodo($gate: String) { addTodo(text: "New", gate: $gate) { id text done } }';
export const TOGGLE = 'mutation Toggle($id: ID!, $gate: String) { toggleTodo(id: $id, gate: $gate) { id done } }';
export const RENAME = 'mutation Rename($gate: String) { rename(name: "Grace", gate: $gate) { id name } }';
export const ON_TODO = 'subscription OnTodo { todoChanged { id text done } }';

export const until = (condition) => vi.waitUntil(condition, { interval: 2, timeout: 20_000 });

/** Keeps a subscription open, as a mounted component does. */
export function watch(source) {
  const results = [];
  const { unsubscribe } = source.subscribe((result) => results.push({ ...result }));
  onTestFinished(unsubscribe);
  const fresh = (count = 1) => until(() => results.filter((result) => !result.stale).length >= count);
  return { results, unsubscribe, fresh };
}

export async function serverForTest(options) {
  const server = await startServer(options);
  onTestFinished(server.close);
  return server;
}

/** The facts in a recorder's file, of one type if it is given. */
export const eventsOf = (recorder, type, options) =>
  readRecording(recorder.save(options)).events.filter((event) => !type || event.type === type);

/** A real client on a real server, recorded through the exchange or by attaching. */
export async function recordedApp({ mode = 'exchange', exchanges = [cacheExchange, fetchExchange], ...options } = {}) {
  const server = options.server ?? (await serverForTest());
  const recorder = createRecorder(options.recorder);
  const client = new Client({
    url: server.url,
    fetchSubscriptions: true,
    exchanges: mode === 'exchange' ? [recorder.exchange, ...exchanges] : exchanges,
    ...options.client,
  });
  if (mode === 'attach') recorder.attach(client);
  const analysis = () => analyze(recorder.save());
  const events = (type) => eventsOf(recorder, type);
  return { server, recorder, client, analysis, events, printout: () => printRuns(analysis().runs) };
}

/** One line for each run: id, name, cause, cache outcome, state and what else is notable. */
export function printRuns(runs) {
  return runs.map(({ id, name, cause, cache, state, requests, joined, results, tornDown }) =>
    [
      `${id} ${name}`,
      cause.type + (cause.run ? `←${cause.run}` : '') + (cause.typenames ? `[${cause.typenames}]` : ''),
      cache,
      state,
      `requests=${requests}`,
      results.length !== 1 && `results=${results.length}`,
      results.some((result) => result.stale) && 'stale',
      joined && `joined=${joined}`,
      tornDown && 'torn-down',
    ]
      .filter(Boolean)
      .join(' '),
  );
}

import { readFileSync } from 'node:fs';
import { cacheExchange, fetchExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { requestPolicyExchange } from '@urql/exchange-request-policy';
import { JSDOM } from 'jsdom';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { withDevtools } from '../src/graphcache';
import { DEFAULT_LIMITS, EventLog } from '../src/page-log/event-log';
import { createLogReader } from '../src/page-log/log-reader';
import { readPageMessage } from '../src/protocol/read-message';
import { unpackEvents } from '../src/protocol/unpack';
import { analyze } from '../src/recording';
import { readRecording } from '../src/recording/read-file';
import { ME, recordedApp, TODOS, TOGGLE, watch } from './support/app';
import * as firstRelease from './support/first-release-reader';

const kept = (name) => readFileSync(new URL(`recordings/${name}.json`, import.meta.url), 'utf8');

/** The debug events that the first release's panel knows. It draws any other of a run's as a custom exchange's. */
const KNOWN_TO_FIRST_RELEASE = /^(cache(Hit|Miss|Invalidation)|fetch(Request|Success|Error)|graphcache(Write|Miss))$/;

/** An app that gives rise to every fact that the first release lacks. */
async function recordNewFacts(cache) {
  const { window } = new JSDOM('<button>Reload</button>', { url: 'http://localhost/' });
  vi.stubGlobal('window', window);
  onTestFinished(() => vi.unstubAllGlobals());
  const { client, recorder } = await recordedApp({ exchanges: [requestPolicyExchange({}), cache, fetchExchange] });
  const { data } = await client.query(TODOS, {});
  data.todos.reverse();
  window.history.pushState(null, '', '/todos');
  window.addEventListener('click', () => watch(client.query(TODOS, {})));
  window.document.querySelector('button').click();
  await client.query(ME, {});
  const failOnce = vi.fn().mockImplementationOnce(() => JSON.parse(''));
  expect(() => client.query(ME, {}).subscribe(failOnce)).toThrow();
  await client.mutation(TOGGLE, { id: '1' });
  return recorder.save();
}

/** Sends events as a page does, and gives the message's JSON and its texts. */
function sendAsPage(events) {
  const log = new EventLog('recorder', DEFAULT_LIMITS);
  for (const event of events) log.append({ ...event });
  const sent = [];
  createLogReader(log, (text) => sent.push(text)).flush();
  return { ...JSON.parse(sent[0].split('\n')[0]), texts: readPageMessage(sent[0]).texts };
}

const newFactsIn = (events) => [
  ...new Set(
    events.flatMap((event) => [
      ...['route', 'thrown'].filter((type) => event.type === type),
      ...['trigger', 'policyUsed', 'changedInPlace'].filter((field) => event[field]),
    ]),
  ),
];
const NEW_FACTS = ['policyUsed', 'route', 'trigger', 'changedInPlace', 'thrown'];

describe('the first release', () => {
  test.each([
    ['the document cache', () => cacheExchange],
    [
      'withDevtools',
      () =>
        withDevtools(graphcache)({
          updates: { Mutation: { toggleTodo: (_, __, cache) => cache.invalidate('Query', 'me') } },
        }),
    ],
  ])('reads every event of a page or file of today, on %s, and has nothing strange to draw', async (_, cache) => {
    const file = await recordNewFacts(cache());
    const { events } = readRecording(file);
    expect(newFactsIn(events)).toEqual(expect.arrayContaining(['route', 'thrown', 'trigger', 'policyUsed']));
    const message = sendAsPage(events);
    expect([JSON.parse(file).version, message.protocol]).toEqual([1, 1]);

    for (const packed of [JSON.parse(file), message]) {
      const read = [...firstRelease.unpackEvents(packed, [])];
      expect(read.map((event) => event?.seq)).toEqual(events.map(({ seq }) => seq));
      // Its panel refuses an event that names no client of the log that sent it.
      expect(read.filter((event) => (event.client ?? event.run.client).log !== 'recorder')).toEqual([]);
      expect(
        read.filter(({ type, run, name }) => type === 'debug' && run && !KNOWN_TO_FIRST_RELEASE.test(name)),
      ).toEqual([]);
    }
  });

  test('is read today exactly as it read itself', () => {
    const read = (unpack) => [...unpack(JSON.parse(kept('version-1')), [])];
    expect(read(unpackEvents)).not.toContain(undefined);
    expect(read(unpackEvents)).toEqual(read(firstRelease.unpackEvents));
  });
});

test('the kept example of the newer facts opens whole', () => {
  const { events } = readRecording(kept('version-1-more-facts'));
  expect(events).toHaveLength(JSON.parse(kept('version-1-more-facts')).events.length);
  expect(newFactsIn(events)).toEqual(NEW_FACTS);
  expect(events.find(({ type }) => type === 'thrown').run.document).toContain('query Me');
});

test("a later release's facts are passed over, and cost nothing else", () => {
  const file = JSON.parse(kept('version-1-more-facts'));
  const before = analyze(JSON.stringify(file)).runs.length;
  file.clients[0].source = { kind: 'toaster', name: 'Kitchen' };
  file.events.find(({ wraps }) => wraps === 'route').wraps = 'teleport';
  expect(readRecording(JSON.stringify(file)).events.filter(({ type }) => type === 'gap')).toEqual([]);
  expect(analyze(JSON.stringify(file)).runs).toHaveLength(before);
});

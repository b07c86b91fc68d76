import { expect, onTestFinished, test, vi } from 'vitest';
import { EventLog } from '../src/page-log/event-log';
import { serveLog } from '../src/page-log/serve-log';
import { readPageMessage } from '../src/protocol/read-message';
import { unpackEvents } from '../src/protocol/unpack';
import { ME, TODOS, until, watch } from './support/app';
import { livePage } from './support/live-page';

function sharedLog() {
  const log = new EventLog('log', { maxEvents: 100, maxBytes: 1e9 });
  const server = serveLog(log);
  const client = { log: 'log', id: 1, mode: 'exchange', debug: true };
  return {
    log,
    write(...messages) {
      for (const message of messages) log.append({ type: 'debug', client, name: 'n', message, source: '' });
    },
    addReader() {
      let batch;
      let texts = [];
      const channel = server.open((text) => {
        batch = readPageMessage(text);
      });
      const say = (command) => channel.receive(JSON.stringify(command));
      return {
        say,
        read(after = batch?.last ?? 0) {
          say({ type: 'read', after, follows: batch?.serial ?? 0 });
          channel.reader.flush();
          if (!batch.follows) texts = [];
          const messages = [...unpackEvents(batch, texts)].map((event) => event.message);
          return { messages, dropped: batch.dropped, sent: batch.texts };
        },
      };
    },
  };
}

test('each reader has its own cursor and its own table of texts', () => {
  const { write, addReader } = sharedLog();
  const [first, second] = [addReader(), addReader()];
  write('a');
  expect(first.read()).toEqual({ messages: ['a'], dropped: 0, sent: ['a'] });
  write('a', 'b');
  expect(first.read()).toEqual({ messages: ['a', 'b'], dropped: 0, sent: ['b'] });
  expect(second.read()).toEqual({ messages: ['a', 'a', 'b'], dropped: 0, sent: ['a', 'b'] });
});

test("one reader's Clear takes nothing from another, and a later reader is told what is gone", () => {
  const { log, write, addReader } = sharedLog();
  const [first, second] = [addReader(), addReader()];
  write('a');
  second.read();
  write('b');
  first.read();
  first.say({ type: 'clear', through: 2 });
  write('c');
  expect(first.read(0)).toMatchObject({ messages: ['c'], dropped: 0 });
  expect(second.read()).toMatchObject({ messages: ['b', 'c'], dropped: 0 });
  second.say({ type: 'clear', through: 3 });
  expect(log.floor).toBe(2);
  expect(addReader().read()).toMatchObject({ messages: ['c'], dropped: 2 });
});

test("a reader that leaves undoes its own overrides and not another's, who hears of both", async () => {
  const { client, session, reader, act } = await livePage();
  const [todos, me] = [watch(client.query(TODOS, {})), watch(client.query(ME, {}))];
  await Promise.all([todos.fresh(), me.fresh()]);
  await until(() => session.operations.length === 2);
  const [mine, theirs] = session.operations.map(({ key }) => key);
  const { pageHub } = await import('../src/client-hook/page-hub');
  const other = pageHub().open(() => {});

  await act('override', { key: mine, override: 'network-error' });
  const input = { key: theirs, override: 'network-error' };
  other.receive(JSON.stringify({ type: 'act', action: 'override', client: 1, request: 'r', input }));
  await until(() => reader.overrides.length === 2 && todos.results.at(-1).error && me.results.at(-1).error);

  other.close();
  await until(() => reader.overrides.length === 1 && !me.results.at(-1).error);
  expect(reader.overrides[0].key).toBe(mine);
  expect(todos.results.at(-1).error).toBeDefined();
});

test('a trickle goes in ten batches a second, and what a batch had no room for goes at once', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const log = new EventLog('log', { maxEvents: 1000, maxBytes: 1e9 });
  const client = { log: 'log', id: 1, mode: 'exchange', debug: true };
  const write = (message) => log.append({ type: 'debug', client, name: 'n', message, source: '' });
  const batches = [];
  const channel = serveLog(log).open((text) => batches.push(readPageMessage(text)));
  const ask = () => {
    const { last = 0, serial = 0 } = batches.at(-1) ?? {};
    channel.receive(JSON.stringify({ type: 'read', after: last, follows: serial }));
  };
  for (let ms = 0; ms < 1000; ms += 10) {
    ask();
    write('a');
    vi.advanceTimersByTime(10);
  }
  expect(batches.map(({ last }) => last)).toEqual([2, 12, 22, 32, 42, 52, 62, 72, 82, 92]);

  const large = ['b', 'c'].map((letter) => letter.repeat(1_000_000));
  for (const message of large) write(message);
  vi.advanceTimersByTime(20);
  ask();
  expect(batches.slice(10).map(({ last, texts }) => [last, texts])).toEqual([
    [101, [large[0]]],
    [102, [large[1]]],
  ]);
});

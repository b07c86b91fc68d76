import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Session } from '../src/model/session';
import { EventLog } from '../src/page-log/event-log';
import { publishLog } from '../src/page-log/publish';
import { TabReader } from '../src/panel/connection/tab-reader';
import { FROM_PAGE, TO_PAGE } from '../src/protocol/messages';

beforeEach(() => vi.useFakeTimers({ toFake: ['setTimeout'] }));
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** The real log and the real reader, with a wire between them that the test can hold up and cut. */
function connect(maxEvents = 1000) {
  const page = new EventTarget();
  vi.stubGlobal('window', page);
  const log = new EventLog('log', { maxEvents, maxBytes: 1e9 });
  const client = { log: 'log', id: 1, mode: 'exchange', debug: true };
  const seen = { events: [], badMessages: 0, versions: [] };
  let wire = [];
  let port = 0;
  const toPage = (command) => page.dispatchEvent(new CustomEvent(TO_PAGE, { detail: JSON.stringify(command) }));
  const reader = new TabReader(({ command }) => wire.push(() => toPage(command)), {
    onEvent: (event) => seen.events.push(event),
    onNavigation: () => false,
    onBadMessage: () => seen.badMessages++,
    onOtherVersion: (protocol) => seen.versions.push(protocol),
    onLogs() {},
  });
  const clock = { behindMs: 0 };
  const receive = (text, from = port) =>
    reader.receive({ type: 'text', text, more: false, port: from, isTop: true, ...clock });
  const announce = (document = 'top', at = port) =>
    reader.receive({ type: 'frame', document, url: '', shownAt: 0, port: at, isTop: document === 'top' });
  page.addEventListener(FROM_PAGE, ({ detail }) => wire.push(() => receive(detail)));
  publishLog(log);
  announce();

  const step = () => {
    vi.runOnlyPendingTimers();
    const deliver = wire.shift();
    deliver?.();
    return !!deliver;
  };
  return {
    seen,
    clock,
    log,
    receive,
    announce,
    step,
    write(count) {
      for (let i = 0; i < count; i++)
        log.append({ type: 'debug', client, name: 'n', message: `text ${log.last % 5}`, source: '' });
    },
    cut() {
      wire = [];
      toPage({ type: 'stop', closed: false });
      reader.connectionLost();
      port++;
      announce();
    },
    drain() {
      while (step());
    },
  };
}

test('whatever is lost on the way, every event arrives once and in order, or is counted', () => {
  const action = fc.oneof(
    fc.integer({ min: 1, max: 700 }),
    fc.constantFrom('step', 'step', 'cut', 'announce'),
    fc.constant('step'),
  );
  const holds = (actions) => {
    const link = connect();
    for (const next of actions) typeof next === 'number' ? link.write(next) : link[next]();
    link.drain();
    let position = 0;
    for (const event of link.seen.events) {
      position += event.type === 'gap' ? event.count : 1;
      if (event.type !== 'gap' && (event.seq !== position || event.message !== `text ${(position - 1) % 5}`)) {
        expect.fail(`At ${position}: ${JSON.stringify(event)}`);
      }
    }
    expect(position).toBe(link.log.last);
  };
  fc.assert(fc.property(fc.array(action, { maxLength: 40, size: 'max' }), holds), { seed: 20_261_220, numRuns: 60 });
});

test('nothing but a greeting leaves the page until it is asked for', () => {
  const page = new EventTarget();
  vi.stubGlobal('window', page);
  const sent = [];
  page.addEventListener(FROM_PAGE, ({ detail }) => sent.push(JSON.parse(detail).type));
  const log = new EventLog('log', { maxEvents: 10, maxBytes: 1e9 });
  publishLog(log);
  log.append({ type: 'client', client: {} });
  vi.runAllTimers();
  expect(sent).toEqual(['hello']);
});

test('no message breaks the reader or the model, and real events still arrive after it', () => {
  const row = fc.dictionary(
    fc.constantFrom('type', 'seq', 'at', 'tick', 'client', 'run', 'data', 'name', 'message', 'source', 'stale'),
    fc.oneof(
      fc.nat(2),
      fc.constantFrom('result', 'debug', 'teardown', 'gap', 'constructor'),
      fc.jsonValue({ maxDepth: 1 }),
    ),
  );
  const batch = fc.record({
    texts: fc.array(fc.string()),
    clients: fc.array(row),
    runs: fc.array(row),
    events: fc.array(row),
  });
  const envelope = { protocol: 1, log: 'log', type: 'events', after: 0, last: 0, dropped: 0, serial: 0, follows: 0 };
  const text = fc.oneof(
    fc.string(),
    fc.json(),
    batch.map(({ texts, ...tables }) => {
      const lengths = texts.map((text) => text.length);
      return `${JSON.stringify({ ...envelope, ...tables, lengths })}\n${texts.join('')}`;
    }),
  );
  const holds = (texts) => {
    const link = connect();
    link.drain();
    for (const message of texts) link.receive(message);
    link.write(3);
    link.drain();
    const session = new Session();
    for (const event of link.seen.events) session.add(event);
    expect(session.events.filter((event) => event.seq).map((event) => event.message)).toEqual([
      'text 0',
      'text 1',
      'text 2',
    ]);
  };
  fc.assert(fc.property(fc.array(text, { maxLength: 4 }), holds), { seed: 20_261_220, numRuns: 200 });
});

test('a bad message is counted, another version is named, and one frame cannot speak for another', () => {
  const link = connect();
  link.drain();
  link.receive('{"protocol":1');
  link.receive('{"protocol":7,"log":"new"}');
  const tables = '"lengths":[5],"clients":[],"runs":[],"events":[]';
  const positions = '"after":0,"last":0,"dropped":0,"serial":1,"follows":0';
  link.receive(`{"protocol":1,"log":"log","type":"events",${positions},${tables}}\ncut`);
  link.announce('frame', 99);
  link.receive('{"protocol":1,"log":"log","type":"hello"}', 99);
  expect(link.seen).toEqual({ events: [], badMessages: 3, versions: [7] });
});

test("the page's clock stands still while the machine sleeps, and later events are moved to the real time", () => {
  const link = connect();
  const shifts = [0.7, 3_600_000, 3_600_000.4, 0].map((behindMs) => {
    link.clock.behindMs = behindMs;
    link.write(1);
    link.drain();
    return Math.round(link.seen.events.at(-1).at - link.log.read(link.log.last).at);
  });
  expect(shifts).toEqual([0, 3_600_000, 3_600_000, 3_600_000]);
});

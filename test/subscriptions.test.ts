import { createRequire } from 'node:module';
import { createClient } from 'graphql-ws';
import { useServer } from 'graphql-ws/use/ws';
import { SubscriptionClient, SubscriptionServer } from 'subscriptions-transport-ws';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { analyze, createRecorder } from '../src/recording';
import { ON_TODO, serverForTest, until } from './support/app';
import { CORES, listen } from './support/cores';

// The copy of graphql that the servers load, which is not the one that this file would import.
const { execute, subscribe } = createRequire(import.meta.url)('graphql');

function socketsOf({ http }) {
  const sockets = new WebSocketServer({ server: http });
  const cut = () => {
    for (const socket of sockets.clients) socket.terminate();
  };
  onTestFinished(cut);
  return { sockets, cut };
}

/** Each gives the exchange that carries subscriptions, and a way to break its connection. */
const TRANSPORTS = {
  'graphql-ws'(core, server) {
    const { sockets, cut } = socketsOf(server);
    useServer({ schema: server.schema }, sockets);
    const socket = createClient({ url: server.url.replace('http', 'ws'), webSocketImpl: WebSocket, retryAttempts: 0 });
    const forwardSubscription = ({ query, variables }) => ({
      subscribe: (sink) => ({ unsubscribe: socket.subscribe({ query, variables }, sink) }),
    });
    return { exchange: core.subscriptionExchange({ forwardSubscription }), cut };
  },
  'subscriptions-transport-ws'(core, server) {
    SubscriptionServer.create({ schema: server.schema, execute, subscribe }, socketsOf(server).sockets);
    const socket = new SubscriptionClient(server.url.replace('http', 'ws'), { lazy: true }, WebSocket);
    onTestFinished(() => socket.close());
    const forwardSubscription = ({ query, variables }) => socket.request({ query, variables });
    return { exchange: core.subscriptionExchange({ forwardSubscription }) };
  },
  fetch: (core, { http }) => ({ exchange: core.fetchExchange, cut: () => http.closeAllConnections() }),
};

const CASES = Object.keys(CORES).flatMap((version) =>
  Object.keys(TRANSPORTS)
    .filter((transport) => transport !== 'fetch' || Number(version) >= 4)
    .flatMap((transport) => ['exchange', 'attach'].map((mode) => [transport, version, mode])),
);

describe.each(CASES)('a subscription over %s, on core %s, recorded by %s', (transport, version, mode) => {
  async function start() {
    const core = CORES[version];
    const server = await serverForTest();
    const { exchange, cut } = TRANSPORTS[transport](core, server);
    const recorder = createRecorder();
    const exchanges = [mode === 'exchange' && recorder.exchange, core.cacheExchange, exchange].filter(Boolean);
    const client = core.createClient({ url: server.url, fetchSubscriptions: transport === 'fetch', exchanges });
    if (mode === 'attach') recorder.attach(client);
    const runs = () => analyze(recorder.save()).runs;
    const open = async (document = ON_TODO) => {
      const listener = listen(client.subscription(document, {}));
      await until(() => server.subscribers);
      server.publish({ id: '1', text: 'Write', done: true });
      await until(() => listener.results.length);
      return listener;
    };
    return { client, cut, runs, open };
  }

  const ended = (runs) => until(() => runs()[0].ending);

  test('completed', async () => {
    const { client, runs } = await start();
    const { results } = listen(client.subscription('subscription Down { countdown(from: 2) }', {}));
    expect(await ended(runs)).toBe('completed');
    expect(results.slice(0, 2).map(({ data }) => data.countdown)).toEqual([2, 1]);
    expect(runs().map((run) => run.results.map(({ data }) => data))).toEqual([results.map(({ data }) => data)]);
    expect(runs()[0]).toMatchObject(transport === 'fetch' ? { requests: 1 } : { noRequest: 'other-transport' });
  });

  // Over fetch, urql makes an error of an empty stream.
  test.runIf(transport !== 'fetch')('completed, with no result', async () => {
    const { client, runs } = await start();
    listen(client.subscription('subscription Down { countdown(from: 0) }', {}));
    expect(await ended(runs)).toBe('completed');
  });

  test('unsubscribed', async () => {
    const { open, runs } = await start();
    const { unsubscribe } = await open();
    expect(runs()).toMatchObject([{ state: 'data', ending: undefined, end: undefined }]);
    unsubscribe();
    expect(runs()).toMatchObject([{ state: 'data', ending: 'unsubscribed' }]);
  });

  test('failed, as the server refused it', async () => {
    const { client, runs } = await start();
    listen(client.subscription('subscription Wrong { noSuchField }', {}));
    expect(await ended(runs)).toBe('failed');
  });

  test('failed, as its source threw', async () => {
    const { client, runs } = await start();
    listen(client.subscription('subscription Down { countdown(from: 1, thenFail: true) }', {}));
    expect(await ended(runs)).toBe('failed');
    expect(runs()[0].results[0].data.countdown).toBe(1);
  });

  test('still open, though a field fails', async () => {
    const { open, runs } = await start();
    await open('subscription Broken { todoChanged { id broken } }');
    expect(runs()).toMatchObject([{ state: 'partial-data', ending: undefined }]);
  });

  // subscriptions-transport-ws tells a subscriber nothing when its socket closes.
  test.runIf(transport !== 'subscriptions-transport-ws')('failed, as the connection broke', async () => {
    const { open, cut, runs } = await start();
    const { results } = await open();
    cut();
    await until(() => results.at(-1).error);
    expect(await ended(runs)).toBe('failed');
  });
});

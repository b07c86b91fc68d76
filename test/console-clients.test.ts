import { expect, test } from 'vitest';
import { connectToTab, eventListeners } from '../src/panel/connection/live';
import { resolveClient, useKnownClients } from '../src/panel/console/clients';
import { setHost } from '../src/panel/host/host';

test('a server’s many clients push no other out, and a choice among them passes to the newest', () => {
  setHost({ connect: () => ({ urlOf: () => undefined }) });
  connectToTab();
  const inBrowser = { log: 'page', id: 1 };
  const onServer = Array.from({ length: 200 }, (_, id) => ({
    log: 'node',
    id,
    source: { kind: 'server', name: 'next' },
  }));
  for (const client of [inBrowser, ...onServer])
    for (const listener of eventListeners) listener({ type: 'client', client });
  const { clients } = useKnownClients.getState();
  expect(clients).toEqual([inBrowser, ...onServer.slice(-3)]);
  expect([0, 198].map((id) => resolveClient(onServer[id], clients).id)).toEqual([199, 198]);
});

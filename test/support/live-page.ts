import * as latest from '@urql/core';
import { onTestFinished, vi } from 'vitest';
import { Session } from '../../src/model/session';
import { TabReader } from '../../src/panel/connection/tab-reader';
import { advance, newExecution } from '../../src/panel/console/execution';
import { FROM_PAGE, TO_PAGE } from '../../src/protocol/messages';
import { serverForTest, until } from './app';

/** A real client with the real hook, and the panel's reader at the other end of the page's own events. */
export async function livePage({ core = latest, mode = 'exchange', before = [], exchanges, plugins, ...options } = {}) {
  const page = new EventTarget();
  vi.stubGlobal('window', page);
  // The hook has one log for each page, made when it is first used.
  vi.resetModules();
  const lens = await import('../../src/client-hook');

  const session = new Session();
  const executions = [];
  const toPage = (command) => page.dispatchEvent(new CustomEvent(TO_PAGE, { detail: JSON.stringify(command) }));
  let isOpen = true;
  onTestFinished(() => {
    isOpen = false;
    toPage({ type: 'stop', closed: true });
    vi.unstubAllGlobals();
  });
  const reader = new TabReader(({ command }) => setImmediate(() => isOpen && toPage(command)), {
    onEvent(event) {
      session.add(event);
      for (const execution of executions) Object.assign(execution, advance(execution, event));
    },
    onNavigation: () => false,
    onBadMessage() {
      throw new Error('The panel could not read a message from the page.');
    },
    onOtherVersion() {},
    onLogs() {},
  });
  const frame = { port: 1, isTop: true };
  reader.receive({ ...frame, type: 'frame', document: 'top', url: '', shownAt: 0 });
  page.addEventListener(FROM_PAGE, ({ detail: text }) =>
    setImmediate(() => reader.receive({ ...frame, type: 'text', text, more: false })),
  );

  const server = await serverForTest({ plugins });
  const chain = exchanges ?? [core.dedupExchange, core.cacheExchange, core.fetchExchange];
  const client = core.createClient({
    url: server.url,
    fetchSubscriptions: true,
    exchanges: [...before, mode === 'exchange' && lens.devtoolsExchange, ...chain].filter(Boolean),
    ...options,
  });
  if (mode === 'attach') lens.attachDevtools(client);
  const { info } = await until(() => session.clients[0]);
  const act = (action, input) => reader.act(info, action, input).answer;

  return {
    page,
    server,
    client,
    session,
    reader,
    act,
    toPage,
    /** As the Run button does. What it gives follows the page's events. */
    execute(document, { variables = {}, policy } = {}) {
      const [kind] = document.split(' ');
      const { request } = reader.act(info, 'execute', { kind, document, variables, policy });
      return executions[executions.push(newExecution(request, info, kind)) - 1];
    },
  };
}

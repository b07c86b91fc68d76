import type { Client } from '@urql/core';
import { DEFAULT_LIMITS, EventLog } from '../page-log/event-log';
import type { LogReader } from '../page-log/log-reader';
import { openWindowChannel } from '../page-log/publish';
import { type LogServer, serveLog } from '../page-log/serve-log';
import { type ActionCommand, ASK_STARTED, randomId, STARTED } from '../protocol/messages';
import { UndoList } from '../protocol/undo-list';
import type { Controls } from './actions';
import { quietly } from './quietly';
import { registry } from './registry';
import { WeakTable } from './weak-table';

/** How long a panel has to reconnect, as it does when the browser stops the extension's background. */
const RECONNECT_GRACE_MS = 10_000;

/** Copies of the package share a hub only if they agree on this. Raise it when `Hub` or `EventLog` changes. */
const HUB_SHAPE = 1;

/** Marks a client as observed, for every copy of this code on the page, and keeps its controls alive with it. */
const OBSERVED = Symbol.for('urql-lens');

export const isObserved = (client: Client): boolean => OBSERVED in client;

/** Servers and React Native have no `window`, or only part of one. */
const isPage = (): boolean =>
  typeof window === 'object' &&
  typeof window?.addEventListener === 'function' &&
  typeof window.dispatchEvent === 'function' &&
  typeof CustomEvent === 'function';

export interface HubControls extends Controls {
  /** Writes Graphcache's whole store to the log. */
  snapshot(): void;
}

/** The app's one log, and the way from a reader's command to a client. */
export interface Hub extends LogServer {
  log: EventLog;
  /** Set off a page, where other copies of the package may use this hub too. */
  shape?: number;
  /** Claims a client, and calls back when the log gets a reader. Returns a function that gives the client up. */
  whenRead(client: Client, connect: () => void): () => void;
  /** Returns a function that unregisters the client. */
  register(client: Client, id: number, controls: HubControls): () => void;
}

function createHub(): Hub {
  const log = new EventLog(randomId(), { ...DEFAULT_LIMITS });
  const clients = new WeakTable<HubControls>();
  const unread = new WeakTable<() => void>();
  const started = new UndoList<LogReader>();
  const releaseTimers = new WeakMap<LogReader, ReturnType<typeof setTimeout>>();

  /** Tells everyone who is listening, and `asker`, who may not have begun to. */
  const postOverrides = (asker?: LogReader): void => {
    const overrides = clients
      .entries()
      .flatMap(([client, controls]) =>
        [...(controls.overrides?.active.values() ?? [])].flatMap(({ key, override }) =>
          override ? { client, key, override } : [],
        ),
      );
    for (const reader of server.readers)
      if (reader === asker || reader.received !== undefined) reader.post({ type: 'overrides', overrides });
  };

  const perform = (command: ActionCommand): Promise<string | undefined> =>
    clients.get(command.client)?.act(command) ?? Promise.reject(new Error('The app has discarded this client.'));

  const release = (reader: LogReader): void => {
    const undos = started.take(reader);
    for (const undo of undos) perform(undo).catch(() => {});
    if (undos.length) postOverrides();
  };

  const act = (command: ActionCommand, reader: LogReader): void => {
    const { request } = command;
    perform(command).then(
      (output) => reader.post({ type: 'reply', request, output }),
      (error) => reader.post({ type: 'reply', request, error: String(error?.message) }),
    );
    started.note(reader, command);
    if (command.action === 'override') postOverrides(reader);
  };

  const server = serveLog(log, (command, reader) => {
    if (command.type === 'act') act(command, reader);
    else if (command.type === 'snapshot') {
      for (const [id, controls] of clients.entries()) if (id === (command.client ?? id)) controls.snapshot();
    } else if (command.type === 'discover') {
      clearTimeout(releaseTimers.get(reader));
      postOverrides(reader);
    } else if (command.type === 'stop') {
      clearTimeout(releaseTimers.get(reader));
      if (command.closed) release(reader);
      else releaseTimers.set(reader, setTimeout(release, RECONNECT_GRACE_MS, reader));
    }
  });

  if (isPage()) {
    const extension = openWindowChannel(server);
    answerLegacyListener(log);
    // The panel takes a page in the back/forward cache for gone, and could not stop what it had started there.
    window.addEventListener('pagehide', ({ persisted }) => persisted && release(extension));
  }

  return {
    log,
    readers: server.readers,
    shape: isPage() ? undefined : HUB_SHAPE,
    open(send) {
      for (const [, wake] of unread.entries()) wake();
      return server.open(send);
    },
    whenRead(client, connect) {
      const id = log.nextId();
      const giveUp = (): void => {
        unread.delete(id);
        Reflect.deleteProperty(client, OBSERVED);
      };
      const wake = quietly(() => {
        giveUp();
        connect();
      });
      Object.defineProperty(client, OBSERVED, { value: wake, configurable: true });
      unread.set(id, wake);
      return giveUp;
    },
    register(client, id, controls) {
      Object.defineProperty(client, OBSERVED, { value: controls, configurable: true });
      clients.set(id, controls);
      return () => {
        controls.release();
        clients.delete(id);
        Reflect.deleteProperty(client, OBSERVED);
      };
    },
  };
}

/** Lets the extension leave out of its log for `@urql/devtools` what this one holds already. */
function answerLegacyListener(log: EventLog): void {
  let told = 0;
  window.addEventListener(ASK_STARTED, () => {
    for (told = Math.max(told, log.floor); told < log.last; ) {
      const event = log.read(++told);
      if (event.type === 'operation')
        window.dispatchEvent(new CustomEvent(STARTED, { detail: JSON.stringify([event.run.key, event.context]) }));
    }
  });
}

let hub: Hub | undefined;

/** A dev server loads the package again at each edit. With a log each, those copies would fill its memory. */
export function pageHub(): Hub {
  if (hub) return hub;
  const { hubs, links } = registry();
  hub = hubs.find(({ shape }) => shape === HUB_SHAPE && !isPage());
  if (!hub) {
    hub = createHub();
    hubs.push(hub);
    for (const link of links.values()) link.add(hub);
  }
  return hub;
}

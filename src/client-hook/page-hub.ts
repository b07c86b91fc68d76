import type { Client } from '@urql/core';
import { DEFAULT_LIMITS, EventLog } from '../page-log/event-log';
import { type PostMessage, publishLog } from '../page-log/publish';
import { type ActionCommand, ASK_STARTED, type PanelCommand, randomId, STARTED } from '../protocol/messages';
import type { Controls } from './actions';

/** How long a panel has to reconnect, as it does when the browser stops the extension's background. */
const RECONNECT_GRACE_MS = 10_000;

/** Marks a client as observed, for every copy of this code on the page, and keeps its controls alive with it. */
const OBSERVED = Symbol.for('urql-lens');

export const isObserved = (client: Client): boolean => OBSERVED in client;

/** Servers and React Native have no `window`, or only part of one. */
export const isPage = (): boolean =>
  typeof window === 'object' &&
  typeof window?.addEventListener === 'function' &&
  typeof window.dispatchEvent === 'function' &&
  typeof CustomEvent === 'function' &&
  typeof WeakRef === 'function' &&
  typeof crypto === 'object';

/** The page's one log, and the way from a panel's command to a client. */
export interface PageHub {
  log: EventLog;
  /** Returns a function that unregisters the client. */
  register(client: Client, id: number, controls: Controls): () => void;
}

function createHub(): PageHub {
  const log = new EventLog(randomId(), { ...DEFAULT_LIMITS });
  const clients = new Map<number, WeakRef<Controls>>();
  const collected = new FinalizationRegistry((id: number) => clients.delete(id));
  let releaseTimer: ReturnType<typeof setTimeout> | undefined;

  const postOverrides = (post: PostMessage): void => {
    const overrides = [...clients].flatMap(([client, controls]) =>
      [...(controls.deref()?.overrides?.active.values() ?? [])].flatMap(({ key, override }) =>
        override ? { client, key, override } : [],
      ),
    );
    post({ type: 'overrides', overrides });
  };

  const releaseAll = (): void => {
    for (const controls of clients.values()) controls.deref()?.release();
  };

  const act = (command: ActionCommand, post: PostMessage): void => {
    const { request } = command;
    const controls = clients.get(command.client)?.deref();
    (controls?.act(command) ?? Promise.reject(new Error('The app has discarded this client.'))).then(
      (output) => post({ type: 'reply', request, output }),
      (error) => post({ type: 'reply', request, error: String(error?.message) }),
    );
    if (command.action === 'override') postOverrides(post);
  };

  publishLog(log, (command: PanelCommand, post) => {
    if (command.type === 'act') act(command, post);
    else if (command.type === 'discover') {
      clearTimeout(releaseTimer);
      postOverrides(post);
    } else if (command.type === 'stop') {
      clearTimeout(releaseTimer);
      if (command.closed) releaseAll();
      else releaseTimer = setTimeout(releaseAll, RECONNECT_GRACE_MS);
    }
  });

  let told = 0;
  window.addEventListener(ASK_STARTED, () => {
    for (told = Math.max(told, log.floor); told < log.last; ) {
      const event = log.read(++told);
      if (event.type === 'operation')
        window.dispatchEvent(new CustomEvent(STARTED, { detail: JSON.stringify([event.run.key, event.context]) }));
    }
  });

  // The panel takes a page in the back/forward cache for gone, and could not stop what it had started there.
  window.addEventListener('pagehide', ({ persisted }) => persisted && releaseAll());

  return {
    log,
    register(client, id, controls) {
      Object.defineProperty(client, OBSERVED, { value: controls, configurable: true });
      clients.set(id, new WeakRef(controls));
      collected.register(controls, id);
      return () => {
        controls.release();
        clients.delete(id);
        Reflect.deleteProperty(client, OBSERVED);
      };
    },
  };
}

let hub: PageHub | undefined;

export function pageHub(): PageHub {
  hub ??= createHub();
  return hub;
}

import type { Browser, Runtime } from 'webextension-polyfill';
import {
  CONTENT_PORT,
  FROM_PAGE,
  type FrameMessage,
  type PanelCommand,
  randomId,
  TO_PAGE,
  WAKE,
} from '../protocol/messages';
import { readSource, watchScripts } from './read-source';

// This runs in every frame of every site, and needs no promises, so it does without the polyfill.
declare const chrome: Browser;

/** Chromium refuses a message of over 64 MiB, and escaping can make a text several times longer. */
const MAX_PIECE_CHARS = 4_000_000;

const toPage = (command: PanelCommand): void => {
  window.dispatchEvent(new CustomEvent(TO_PAGE, { detail: JSON.stringify(command) }));
};

/** Chromium may load a page ahead of a click on its link. It shares the tab with the page on show. */
const isPrerendering = (): boolean => (document as { prerendering?: boolean }).prerendering === true;

/** Carries text between the page and the background. It opens a port only when the page speaks or a panel asks. */
export function startRelay(): void {
  const documentId = randomId();
  let shownAt = performance.timeOrigin;
  let port: Runtime.Port | undefined;

  const drop = (): void => {
    if (!port) return;
    port = undefined;
    toPage({ type: 'stop', closed: false });
  };

  const send = (message: FrameMessage): void => {
    try {
      port?.postMessage(message);
    } catch {
      drop();
    }
  };

  const sendText = (text: string): void => {
    const behindMs = Date.now() - performance.timeOrigin - performance.now();
    for (let start = 0; port && start < text.length; start += MAX_PIECE_CHARS) {
      const end = start + MAX_PIECE_CHARS;
      send({ type: 'text', text: text.slice(start, end), more: end < text.length, behindMs });
    }
  };

  const obey = (command: PanelCommand): void => {
    if (command.type === 'source') void readSource(command).then(sendText);
    else toPage(command);
  };

  const connect = (): void => {
    if (isPrerendering()) return;
    try {
      if (!port) {
        const opened = chrome.runtime.connect({ name: CONTENT_PORT });
        opened.onMessage.addListener((command) => obey(command as PanelCommand));
        opened.onDisconnect.addListener(() => {
          // Reading it is what keeps Chromium from printing it in the page's console.
          void chrome.runtime?.lastError;
          if (port === opened) drop();
        });
        port = opened;
      }
    } catch {
      // The extension was reloaded or removed under this page.
      return;
    }
    send({ type: 'frame', document: documentId, url: location.href, shownAt });
  };

  let hasHeardPage = false;
  window.addEventListener(FROM_PAGE, (event) => {
    const text: unknown = (event as CustomEvent).detail;
    if (typeof text !== 'string') return;
    // Once is enough: a panel that opens later wakes every frame.
    if (!hasHeardPage) {
      watchScripts();
      connect();
    }
    hasHeardPage = true;
    sendText(text);
  });

  chrome.runtime.onMessage.addListener(((message: unknown, _sender: unknown, respond: (answer: true) => void) => {
    if (message !== WAKE || isPrerendering()) return;
    connect();
    respond(true);
  }) as Runtime.OnMessageListener);

  // Its log holds what it did meanwhile, and a panel reads that now.
  document.addEventListener('prerenderingchange', () => {
    shownAt = Date.now();
    connect();
  });

  // After a back/forward restore Chromium's old port is dead, and never says so.
  window.addEventListener('pageshow', (event) => {
    if (!event.persisted) return;
    shownAt = Date.now();
    if (!port && !hasHeardPage) return;
    try {
      port?.disconnect();
    } catch {
      // The extension was reloaded meanwhile.
    }
    drop();
    connect();
  });
}

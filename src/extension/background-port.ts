import browser, { type Runtime } from 'webextension-polyfill';
import type { ConnectionListener } from '../panel/host/host';
import { type FromPanel, PANEL_PORT, type ToPanel } from '../protocol/messages';

const RECONNECT_MS = 100;

/** Keeps a port to the background, which the browser stops whenever it has been idle. Returns the way to send. */
export function openBackgroundPort(listener: ConnectionListener): (message: FromPanel) => void {
  let port: Runtime.Port | undefined;

  const connect = (): void => {
    try {
      port = browser.runtime.connect({ name: `${PANEL_PORT}${browser.devtools.inspectedWindow.tabId}` });
    } catch {
      listener.onOrphaned();
      return;
    }
    port.onMessage.addListener((message) => listener.onMessage(message as ToPanel));
    port.onDisconnect.addListener(() => {
      void browser.runtime?.lastError;
      port = undefined;
      listener.onClose();
      setTimeout(connect, RECONNECT_MS);
    });
    listener.onOpen();
  };

  queueMicrotask(connect);
  browser.devtools.network.onNavigated.addListener(() => listener.onOpen());
  return (message) => {
    try {
      port?.postMessage(message);
    } catch {
      // It has just closed. Reconnecting asks for everything again.
    }
  };
}

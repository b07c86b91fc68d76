import browser, { type Runtime } from 'webextension-polyfill';
import { type FromPanel, PANEL_PORT, type ToPanel } from '../protocol/messages';

const RECONNECT_MS = 100;

interface PortListener {
  /** The port is open, for the first time or again, or the tab has moved to another page. */
  onOpen(): void;
  onMessage(message: ToPanel): void;
  /** The port is lost for now, and will be opened again. */
  onClose(): void;
  /** The extension was replaced, as it is by an update, and will not connect this panel again. */
  onOrphaned(): void;
}

/** Keeps a port to the background, which the browser stops whenever it has been idle. Returns the way to send. */
export function openBackgroundPort(listener: PortListener): (message: FromPanel) => void {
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

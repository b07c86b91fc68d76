import browser, { type Runtime } from 'webextension-polyfill';
import {
  CONTENT_PORT,
  type FrameMessage,
  type FromPanel,
  PANEL_PORT,
  type PanelCommand,
  type ToPanel,
  WAKE,
} from '../protocol/messages';
import { serveDetection } from './detection';

/** A tab that has a panel open. Losing these costs nothing: the panel reconnects and wakes the frames again. */
interface Route {
  panel: Runtime.Port;
  frames: Map<number, Runtime.Port>;
}

const routes = new Map<number, Route>();
let lastPortId = 0;

function post(port: Runtime.Port | undefined, message: ToPanel | PanelCommand): void {
  try {
    port?.postMessage(message);
  } catch {
    // It has just closed, and its `onDisconnect` follows.
  }
}

async function wake(tabId: number, panel: Runtime.Port): Promise<void> {
  const answer = await browser.tabs.sendMessage(tabId, WAKE).catch(() => false);
  post(panel, { type: 'woken', isReachable: answer === true });
}

function dropFrames({ frames }: Route): void {
  for (const frame of frames.values()) {
    post(frame, { type: 'stop', closed: true });
    frame.disconnect();
  }
}

function addPanel(panel: Runtime.Port, tabId: number): void {
  const route: Route = { panel, frames: new Map() };
  const replaced = routes.get(tabId);
  if (replaced) dropFrames(replaced);
  routes.set(tabId, route);
  panel.onMessage.addListener((received) => {
    const message = received as FromPanel;
    if (message.type === 'wake') void wake(tabId, panel);
    else post(route.frames.get(message.port), message.command);
  });
  panel.onDisconnect.addListener(() => {
    if (routes.get(tabId) !== route) return;
    routes.delete(tabId);
    dropFrames(route);
  });
}

function addFrame(frame: Runtime.Port): void {
  const route = routes.get(frame.sender?.tab?.id ?? -1);
  if (!route) {
    frame.disconnect();
    return;
  }
  const port = ++lastPortId;
  const isTop = frame.sender?.frameId === 0;
  route.frames.set(port, frame);
  frame.onMessage.addListener((message) => post(route.panel, { ...(message as FrameMessage), port, isTop }));
  frame.onDisconnect.addListener(() => {
    // Chromium reports a move to the back/forward cache as an error, unless someone reads it.
    void browser.runtime.lastError;
    route.frames.delete(port);
    post(route.panel, { type: 'gone', port });
  });
}

serveDetection();

browser.runtime.onConnect.addListener((port) => {
  const isOurOwnPage = port.sender?.url?.startsWith(browser.runtime.getURL(''));
  if (port.name === CONTENT_PORT) addFrame(port);
  else if (isOurOwnPage && port.name.startsWith(PANEL_PORT)) addPanel(port, Number(port.name.slice(PANEL_PORT.length)));
});

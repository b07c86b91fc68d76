import { create } from 'zustand';
import { type LensEvent, markAt } from '../../protocol/events';
import type { FromPanel } from '../../protocol/messages';
import { host } from '../host/host';
import { countBadMessage, record, resetLiveSession } from '../state/recording';
import { useSettings } from '../state/settings';
import { type LiveOverride, TabReader } from './tab-reader';

/** A page that has only just committed may not have its content script yet. */
const WAKE_ATTEMPTS = 4;
const WAKE_INTERVAL_MS = 250;

export interface ConnectionState {
  phase: 'connecting' | 'connected' | 'unreachable' | 'orphaned';
  /** The ids of the logs whose frames are there to take commands. */
  logs: string[];
  overrides: LiveOverride[];
  /** The protocol of a page whose package this panel cannot understand. */
  otherProtocol?: number;
}

export const useConnection = create<ConnectionState>(() => ({ phase: 'connecting', logs: [], overrides: [] }));

let send: (message: FromPanel) => void = () => {};
let isReconnecting = false;

/** These hear every event from the page, whether or not the log is paused. */
export const eventListeners = new Set<(event: LensEvent) => void>();

export const tab: TabReader = new TabReader((message) => send(message), {
  onEvent(event) {
    record(event);
    for (const listener of eventListeners) listener(event);
  },
  onBadMessage: countBadMessage,
  onOtherVersion: (otherProtocol) => useConnection.setState({ otherProtocol }),
  onLogs() {
    // The background stops twice a minute. Controls must not flicker each time.
    if (!isReconnecting) useConnection.setState({ logs: tab.connectedLogs, overrides: tab.overrides });
  },
  onNavigation(url, at) {
    useConnection.setState({ otherProtocol: undefined });
    const { preserveLog } = useSettings.getState();
    if (preserveLog) record(markAt(at, { type: 'navigation', url }));
    else resetLiveSession();
    return !preserveLog;
  },
});

export function clearLog(): void {
  tab.clear();
  resetLiveSession();
}

/** Has Graphcache's whole store reported again, by one client or by all. */
export const requestStoreSnapshot = (client?: { log: string; id: number }): void => tab.requestSnapshot(client);

export function connectToTab(): void {
  let attemptsLeft = 0;
  const wake = (): void => {
    attemptsLeft = WAKE_ATTEMPTS;
    send({ type: 'wake' });
  };

  send = host.connect({
    onOpen: wake,
    onMessage(message) {
      if (message.type !== 'woken') tab.receive(message);
      else if (message.isReachable) useConnection.setState({ phase: 'connected' });
      else if (--attemptsLeft > 0) setTimeout(() => send({ type: 'wake' }), WAKE_INTERVAL_MS);
      else useConnection.setState({ phase: 'unreachable', logs: [], overrides: [] });
    },
    onClose() {
      isReconnecting = true;
      tab.connectionLost();
      isReconnecting = false;
    },
    onOrphaned: () => useConnection.setState({ phase: 'orphaned', logs: [], overrides: [] }),
  });
}

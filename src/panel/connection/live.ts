import { create } from 'zustand';
import { type LensEvent, markAt } from '../../protocol/events';
import type { LiveOverride } from '../../protocol/messages';
import { type AppReader, type ClientAddress, host, type Phase } from '../host/host';
import { countBadMessage, record, resetLiveSession, setCutOff } from '../state/recording';
import { useSettings } from '../state/settings';

export interface ConnectionState {
  phase: Phase;
  /** The ids of the logs whose apps are there to take commands. */
  logs: string[];
  overrides: LiveOverride[];
  /** The protocol of a page whose package this panel cannot understand. */
  otherProtocol?: number;
}

export const useConnection = create<ConnectionState>(() => ({ phase: 'connecting', logs: [], overrides: [] }));

/** These hear every event from the apps, whether or not the log is paused. */
export const eventListeners = new Set<(event: LensEvent) => void>();

/** The way to the inspected tab or, in the viewer, to all connected apps. `startPanel` sets it before the first draw. */
export let tab: AppReader;

export function clearLog(): void {
  tab.clear();
  resetLiveSession();
}

/** Has Graphcache's whole store reported again, by one client or by all. */
export const requestStoreSnapshot = (client?: ClientAddress): void => tab.requestSnapshot(client);

export function connectToTab(): void {
  tab = host.connect({
    onPhase(phase) {
      setCutOff(phase !== 'connected');
      useConnection.setState(phase === 'connected' ? { phase } : { phase, logs: [], overrides: [] });
    },
    onEvent(event) {
      record(event);
      for (const listener of eventListeners) listener(event);
    },
    onBadMessage: countBadMessage,
    onOtherVersion: (otherProtocol) => useConnection.setState({ otherProtocol }),
    onLogs: () => useConnection.setState({ logs: tab.connectedLogs, overrides: tab.overrides }),
    onNavigation(url, at) {
      useConnection.setState({ otherProtocol: undefined });
      const { preserveLog } = useSettings.getState();
      if (preserveLog) record(markAt(at, { type: 'navigation', url }));
      else resetLiveSession();
      return !preserveLog;
    },
  });
}

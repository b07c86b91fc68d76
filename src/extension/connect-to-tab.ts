import { TabReader } from '../panel/connection/tab-reader';
import type { AppReader, ConnectionListener } from '../panel/host/host';
import { openBackgroundPort } from './background-port';

/** A page that has only just committed may not have its content script yet. */
const WAKE_ATTEMPTS = 4;
const WAKE_INTERVAL_MS = 250;

/** Reads the logs in the inspected tab, through the background. */
export function connectToTab(listener: ConnectionListener): AppReader {
  let attemptsLeft = 0;
  let isReconnecting = false;

  const reader = new TabReader((message) => send(message), {
    ...listener,
    // The background stops twice a minute. Controls must not flicker each time.
    onLogs: () => isReconnecting || listener.onLogs(),
  });

  const send = openBackgroundPort({
    onOpen() {
      attemptsLeft = WAKE_ATTEMPTS;
      send({ type: 'wake' });
    },
    onMessage(message) {
      if (message.type !== 'woken') reader.receive(message);
      else if (message.isReachable) listener.onPhase('connected');
      else if (--attemptsLeft > 0) setTimeout(() => send({ type: 'wake' }), WAKE_INTERVAL_MS);
      else listener.onPhase('unreachable');
    },
    onClose() {
      isReconnecting = true;
      reader.connectionLost();
      isReconnecting = false;
    },
    onOrphaned: () => listener.onPhase('orphaned'),
  });
  return reader;
}

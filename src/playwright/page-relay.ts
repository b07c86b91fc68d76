import { createClock } from '../protocol/events';
import { FROM_PAGE, type PageMessage, type PanelCommand, randomId, TO_PAGE } from '../protocol/messages';
import { BINDING, type Content, LEFT_BEHIND, type Parcel, RELAY, type Relay } from './parcels';

type Deliver = (parcels: Parcel[], document: string) => Promise<void>;

const toPage = (command: PanelCommand): void => {
  window.dispatchEvent(new CustomEvent(TO_PAGE, { detail: JSON.stringify(command) }));
};

function headOf(text: string): (PageMessage & { log: string }) | undefined {
  try {
    return JSON.parse(text.split('\n', 1)[0] ?? '');
  } catch {
    return undefined;
  }
}

function withoutText(parcel: Parcel): Parcel {
  if (parcel.type !== 'text') return parcel;
  const { document, index, at, text } = parcel;
  const head = headOf(text);
  return head?.type === 'events' ? { type: 'lost', count: head.last - head.after, document, index, at } : parcel;
}

/**
 * Chromium disconnects Playwright from a document before its `pagehide`, so its last words cannot be sent. They wait
 * in `localStorage` for the origin's next document, which takes them out before the app's scripts run.
 */
function leaveBehind(document: string, parcels: Parcel[]): void {
  for (const attempt of [parcels, parcels.map(withoutText)]) {
    try {
      localStorage.setItem(LEFT_BEHIND + document, JSON.stringify(attempt));
      return;
    } catch {
      // The storage is full, or this frame has none.
    }
  }
}

function hasStorage(): boolean {
  try {
    return !!localStorage;
  } catch {
    return false;
  }
}

function takeLeftBehind(): Parcel[] {
  try {
    return Object.keys(localStorage).flatMap((key) => {
      if (!key.startsWith(LEFT_BEHIND)) return [];
      const text = localStorage.getItem(key);
      localStorage.removeItem(key);
      return JSON.parse(text ?? '[]');
    });
  } catch {
    return [];
  }
}

/** Does the content script's job for a test. It also asks each log for more, so that no batch waits on the test. */
export function startRelay(recordingId: string): void {
  const id = `${recordingId} ${randomId()}${randomId()}`;
  const unacknowledged = new Set<Parcel>();
  const knownLogs = new Set<string>();
  const nextReads = new Map<string, PanelCommand>();
  let count = 0;
  let isLeaving = false;

  // Playwright may install a clock after this script has run.
  const now = (): number => createClock()();

  const deliver = (parcels: Parcel[]): void => {
    for (const parcel of parcels) unacknowledged.add(parcel);
    const acknowledge = (): void => {
      for (const parcel of parcels) unacknowledged.delete(parcel);
    };
    if (parcels.length)
      (Reflect.get(window, BINDING) as Deliver | undefined)?.(parcels, id)?.then(acknowledge, () => {});
  };

  const send = (content: Content): void => deliver([{ ...content, document: id, index: count++, at: now() }]);
  const announce = (): void =>
    send({ type: 'shown', url: location.href, isTop: window === window.top, hasStorage: hasStorage() });
  const flush = (): void => toPage({ type: 'flush' });

  const onMessage = ({ detail: text }: CustomEvent<unknown>): void => {
    if (typeof text !== 'string') return;
    send({ type: 'text', text });
    const head = headOf(text);
    if (head?.type === 'hello' && !knownLogs.has(head.log)) {
      knownLogs.add(head.log);
      toPage({ type: 'read', log: head.log, after: 0, follows: 0 });
    } else if (head?.type === 'events') {
      const { log, last } = head;
      nextReads.set(log, { type: 'read', log, after: last, follows: head.serial });
      // Not at once, as the log is still in the middle of sending.
      queueMicrotask(askForMore);
    }
  };

  const askForMore = (): void => {
    for (const [log, command] of nextReads) {
      nextReads.delete(log);
      toPage(command);
    }
  };

  const leave = (isLastChance: boolean): void => {
    if (!isLeaving || !knownLogs.size) return;
    flush();
    if (isLastChance) send({ type: 'left' });
    if (unacknowledged.size) leaveBehind(id, [...unacknowledged]);
  };

  const onPageHide = (): void => {
    isLeaving = true;
    leave(document.hidden);
    // Added now, these come after the app's own listeners, which may send a last operation.
    window.addEventListener('pagehide', () => leave(false), { once: true });
    window.addEventListener('visibilitychange', () => leave(true), { once: true });
  };

  const onPageShow = ({ persisted }: PageTransitionEvent): void => {
    isLeaving = false;
    if (persisted) announce();
  };

  const onStorage = (event: StorageEvent): void => {
    if (!event.key?.startsWith(LEFT_BEHIND)) return;
    event.stopImmediatePropagation();
    if (!isLeaving) deliver(takeLeftBehind());
  };

  const listen = (): void => {
    window.addEventListener(FROM_PAGE, onMessage as EventListener);
    window.addEventListener('beforeunload', flush);
    window.addEventListener('pagehide', onPageHide, true);
    window.addEventListener('pageshow', onPageShow);
    window.addEventListener('storage', onStorage, true);
  };

  const relay: Relay = {
    collect() {
      deliver(takeLeftBehind());
      flush();
      return { document: id, now: now(), parcels: [...unacknowledged] };
    },
  };
  Object.defineProperty(window, RELAY, { value: relay });
  listen();
  // `page.setContent` replaces the document's content, which removes every listener from its window.
  new MutationObserver(() => {
    listen();
    toPage({ type: 'discover' });
  }).observe(document, { childList: true });
  deliver(takeLeftBehind());
  announce();
  toPage({ type: 'discover' });
}

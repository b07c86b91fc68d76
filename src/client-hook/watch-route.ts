import type { EventLog } from '../page-log/event-log';
import type { ClientInfo, Fact } from '../protocol/events';
import { quietly } from './quietly';
import type { Redaction } from './redaction';
import { currentTrigger } from './triggers';
import { weakly } from './weakly';

type Notice = (event?: Event & { navigationType?: string }) => void;

interface Watch {
  /** The newest client, and the rules of every client, since an address belongs to none of them. */
  client: ClientInfo;
  redactions: Map<string, Redaction>;
  notice: Notice;
}

const watches = /* @__PURE__ */ new WeakMap<EventLog, Watch>();

/** Its own function, so that the page's listener can reach nothing but the weak reference. */
function listen(target: EventTarget, type: string, reference: { deref(): Watch | undefined }): void {
  target.addEventListener(type, (event) => reference.deref()?.notice(event));
}

/**
 * Records changes of the page's address, and patches nothing to do so. Without the Navigation API, `pushState` sends no
 * event: the function that is then returned looks for a change, and is to be called as each operation starts.
 */
export function watchRoute(log: EventLog, client: ClientInfo, redaction?: Redaction): (() => void) | undefined {
  const page = (typeof window === 'object' && window) as Window & {
    navigation?: EventTarget & { currentEntry?: unknown };
  };
  const location = page && typeof page.addEventListener === 'function' && page.location;
  if (!location) return undefined;
  // A frame with an opaque origin has the API, but no entries and no events.
  const navigation = page.navigation?.currentEntry ? page.navigation : undefined;
  let watch = watches.get(log);
  if (!watch) {
    watch = createWatch(log, client, location);
    watches.set(log, watch);
    for (const type of navigation ? ['currententrychange'] : ['popstate', 'hashchange']) {
      listen(navigation ?? page, type, weakly(watch));
    }
  }
  watch.client = client;
  if (redaction) watch.redactions.set(redaction.id, redaction);
  return navigation ? undefined : watch.notice;
}

function createWatch(log: EventLog, client: ClientInfo, location: Location): Watch {
  let { href } = location;
  const redactions = new Map<string, Redaction>();
  const masked = (how: 'text' | 'label', text: string): string =>
    Array.from(redactions.values()).reduce((rest, redaction) => redaction[how](rest), text);
  const notice: Notice = quietly((event) => {
    if (location.href === href) return;
    href = location.href;
    const url = masked('text', location.pathname + location.search + location.hash);
    const replaces = event?.navigationType === 'replace' || undefined;
    const fact: Fact = { type: 'route', client: watch.client, url, replaces, late: !event || undefined };
    // The navigation's own event hides the click that caused it, until the microtask after the click's listener.
    const complete = (): number => {
      if (event) fact.trigger = currentTrigger({ label: (name) => masked('label', name) });
      return 0;
    };
    log.append(fact, { chars: url.length, complete });
  });
  const watch = { client, redactions, notice };
  return watch;
}

import type { EpochMs } from '../../protocol/events';

const MAX_LOADS = 20_000;
/** Browsers report a module that another imports as `script` or `other`, and a preloaded one as `link`. */
const SCRIPT_INITIATOR = /^(script|link|other)$/;

const loads = new Map<string, EpochMs>();
let observer: PerformanceObserver | undefined;

/** A page or a worker, and not a test's imitation of one in Node. */
export const isInBrowser = (): boolean =>
  ('document' in globalThis || 'importScripts' in globalThis) && !globalThis.process?.versions?.node;

function note(entries: PerformanceEntryList): void {
  for (const { name, initiatorType, responseEnd } of entries as PerformanceResourceTiming[]) {
    if (!SCRIPT_INITIATOR.test(initiatorType) || loads.has(name) || loads.size >= MAX_LOADS) continue;
    // Counted back from now, because the page's clock stands still while the machine sleeps.
    loads.set(name, Date.now() - (performance.now() - responseEnd));
  }
}

/** Starts to note the scripts that the page loads, hot updates among them. The browser's own list stops at 250. */
export function watchScripts(): void {
  if (observer || !isInBrowser() || typeof PerformanceObserver !== 'function') return;
  note(performance.getEntriesByType('resource'));
  observer = new PerformanceObserver((list) => note(list.getEntries()));
  observer.observe({ type: 'resource' });
}

/** When each script was loaded, oldest first. */
export function scriptLoads(): ReadonlyMap<string, EpochMs> {
  watchScripts();
  note(observer?.takeRecords() ?? []);
  return loads;
}

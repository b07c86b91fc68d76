import type { EpochMs } from '../../protocol/events';
import { isTurbopackUpdate, isWebpackModule, type SourceFile } from '../../protocol/sources';
import { scriptLoads } from './script-loads';

const TIMEOUT_MS = 20_000;
/** An HTTP date has whole seconds, so only a larger difference shows that the server has another clock. */
const CLOCK_TOLERANCE_MS = 2000;

const isHotUpdate = (url: string): boolean => /\.hot-update\.m?js(\?|$)/.test(url);

/** Reads with the page's own rights. `no-store` leaves the version that the page loaded in the browser's cache. */
async function get(url: string, cache: RequestCache = 'no-store'): Promise<Response> {
  // Fetching any other address, such as that of code typed in the console, would put an error in the app's console.
  if (!/^(https?|blob|data):/.test(url)) throw new Error('This is no address that a page can read.');
  const response = await fetch(url, { cache, signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!response.ok) throw new Error(`Status ${response.status}`);
  return response;
}

const textOf = (response: Response): Promise<string> => response.text();

/** When the server last wrote the file, on the page's clock. */
function modifiedAt({ headers }: Response): EpochMs | undefined {
  const second = Date.parse(headers.get('last-modified') ?? '');
  if (Number.isNaN(second)) return undefined;
  // Next, like most Node servers, ends its ETag with the same time in milliseconds.
  const exact = Number.parseInt(/-([\da-f]+)"$/.exec(headers.get('etag') ?? '')?.[1] ?? '', 16);
  const ahead = Date.parse(headers.get('date') ?? '') - Date.now();
  return (Math.abs(exact - second) < 1000 ? exact : second) - (Math.abs(ahead) > CLOCK_TOLERANCE_MS ? ahead : 0);
}

/** Vite loads an edited module again with the time of the edit as `t`, and serves the newest text for any `t`. */
function hasLaterEdition(url: string): boolean {
  const editionOf = (address: string): number => Number(/[?&]t=(\d+)/.exec(address)?.[1] ?? 0);
  const moduleOf = (address: string): string => address.replace(/([?&])t=\d+&?/, '$1').replace(/[?&]$/, '');
  return [...scriptLoads().keys()].some(
    (other) => editionOf(other) > editionOf(url) && moduleOf(other) === moduleOf(url),
  );
}

/** The browser's copy, unless it was stored after the page loaded the script. */
async function readCached(url: string, loadedAt: EpochMs, current: string): Promise<string | undefined> {
  const response = await get(url, 'force-cache');
  const text = await response.text();
  return Date.parse(response.headers.get('date') ?? '') <= loadedAt && text !== current ? text : undefined;
}

async function readScript(url: string): Promise<SourceFile> {
  const response = await get(url);
  const text = await response.text();
  const since = modifiedAt(response);
  const loads = scriptLoads();
  const loadedAt = isTurbopackUpdate(url) ? undefined : loads.get(url);
  if (loadedAt === undefined) return { text, since, isNewer: hasLaterEdition(url) };
  // webpack's dev server gives no times, and rebuilds its bundles with each hot update.
  const isRebuilt = (): boolean =>
    !isHotUpdate(url) && [...loads].some(([other, at]) => at > loadedAt && isHotUpdate(other));
  const isNewer = hasLaterEdition(url) || (since === undefined ? isRebuilt() : since > loadedAt);
  return {
    text,
    isNewer,
    loadedText: isNewer ? await readCached(url, loadedAt, text).catch(() => undefined) : undefined,
  };
}

/** A webpack chunk holds each module on one line, as a string that it evaluates and that ends with the module's address. */
function evaluatedIn(chunk: string, url: string): string | undefined {
  const end = chunk.indexOf(`sourceURL=${JSON.stringify(url).slice(1, -1)}\\n`);
  if (end < 0) return undefined;
  const start = chunk.indexOf('"', chunk.lastIndexOf('\n', end));
  const code: string = JSON.parse(`${chunk.slice(start, end)}"`);
  return code.slice(0, code.lastIndexOf('\n'));
}

/** The module as the page last got it: from the newest hot update that has it, or else from its chunk. */
async function readWebpackModule(url: string): Promise<SourceFile> {
  const newestFirst = [...scriptLoads()].reverse();
  for (const [update, since] of newestFirst.filter(([address]) => isHotUpdate(address))) {
    const text = evaluatedIn(await get(update, 'force-cache').then(textOf), url);
    if (text) return { text, since };
  }
  const elements = [...(globalThis.document?.scripts ?? [])].map(({ src }) => src);
  for (const chunk of new Set([...newestFirst.map(([address]) => address), ...elements])) {
    if (isHotUpdate(chunk) || !/\.m?js(\?|$)/.test(chunk) || !chunk.startsWith(`${location.origin}/`)) continue;
    const text = evaluatedIn(await get(chunk, 'no-cache').then(textOf, () => ''), url);
    if (text) return { text };
  }
  throw new Error('None of the scripts that the page loaded holds this module.');
}

/** Reads a script or source map, and what tells whether it is still the version that ran. */
export const readPageSource = (url: string): Promise<SourceFile> =>
  isWebpackModule(url) ? readWebpackModule(url) : readScript(url);

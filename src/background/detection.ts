import browser, { type Runtime, type Scripting } from 'webextension-polyfill';
import { DETECT_SCRIPT, type DetectionRequest, GATE_SCRIPT, ORIGINS_KEY, webOriginOf } from '../protocol/detection';

function scriptsFor(origins: string[]): Scripting.RegisteredContentScript[] {
  const isFirefox = import.meta.env.MODE === 'firefox';
  const matches = origins.map((origin) => {
    const { protocol, hostname, port } = new URL(origin);
    // In Chrome a pattern with no port matches every port. In Firefox one with a port matches nothing.
    return `${protocol}//${hostname}${isFirefox ? '' : `:${port || (protocol === 'https:' ? 443 : 80)}`}/*`;
  });
  const shared = {
    matches: [...new Set(matches)],
    runAt: 'document_start' as const,
    allFrames: true,
    matchOriginAsFallback: true,
    persistAcrossSessions: true,
  };
  const query = new URLSearchParams(origins.map((origin) => ['origin', origin]));
  const gate = { ...shared, id: 'gate', js: [`${GATE_SCRIPT}?${query}`] };
  return [...(isFirefox ? [gate] : []), { ...shared, id: 'detect', js: [DETECT_SCRIPT], world: 'MAIN' }];
}

async function storedOrigins(): Promise<string[]> {
  const stored = (await browser.storage.local.get(ORIGINS_KEY))[ORIGINS_KEY];
  return Array.isArray(stored) ? stored.filter((origin) => origin && webOriginOf(origin) === origin) : [];
}

async function register(origins: string[]): Promise<void> {
  await browser.scripting.unregisterContentScripts();
  if (origins.length) await browser.scripting.registerContentScripts(scriptsFor(origins));
}

/** Registered scripts outlast the browser, but not an update of the extension. */
async function restore(): Promise<void> {
  const origins = await storedOrigins();
  if (origins.length && !(await browser.scripting.getRegisteredContentScripts()).length) await register(origins);
}

async function answer({ change }: DetectionRequest): Promise<string[]> {
  let origins = await storedOrigins();
  if (change) {
    const before = origins;
    origins = before.filter((origin) => origin !== change.origin);
    if (change.isOn && webOriginOf(change.origin) === change.origin) origins.push(change.origin);
    try {
      await register(origins);
      await browser.storage.local.set({ [ORIGINS_KEY]: origins });
    } catch (error) {
      await register(before);
      throw error;
    }
  }
  return origins;
}

let queue: Promise<unknown> = Promise.resolve();

/** Two panels must not interleave their changes. */
function inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
  const result = queue.then(work);
  queue = result.catch(() => {});
  return result;
}

export function serveDetection(): void {
  browser.runtime.onInstalled.addListener(() => void inTurn(restore));
  browser.runtime.onStartup.addListener(() => void inTurn(restore));
  browser.runtime.onMessage.addListener((message: unknown, sender: Runtime.MessageSender) => {
    const request = message as DetectionRequest | undefined;
    const isOurOwnPage = sender.url?.startsWith(browser.runtime.getURL(''));
    return isOurOwnPage && request?.type === 'detection' ? inTurn(() => answer(request)) : undefined;
  });
  void inTurn(restore);
}

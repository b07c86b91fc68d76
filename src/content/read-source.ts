import { PROTOCOL_VERSION } from '../protocol/messages';

const TIMEOUT_MS = 10_000;

/** Reads a script or source map with the page's own rights, from the browser's cache where it can. */
export async function readSource({ url, request }: { url: string; request: string }): Promise<string> {
  const reply = { protocol: PROTOCOL_VERSION, log: '', type: 'reply', request };
  try {
    const response = await fetch(url, { cache: 'force-cache', signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (!response.ok) throw new Error(`Status ${response.status}`);
    return JSON.stringify({ ...reply, output: await response.text() });
  } catch (error) {
    return JSON.stringify({ ...reply, error: String(error) });
  }
}

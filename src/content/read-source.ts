import { PROTOCOL_VERSION } from '../protocol/messages';

/** Reads a script or source map with the page's own rights, from the browser's cache where it can. */
export async function readSource({ url, request }: { url: string; request: string }): Promise<string> {
  const reply = { protocol: PROTOCOL_VERSION, log: '', type: 'reply', request };
  try {
    const response = await fetch(url, { cache: 'force-cache' });
    if (!response.ok) throw new Error(`Status ${response.status}`);
    return JSON.stringify({ ...reply, output: await response.text() });
  } catch (error) {
    return JSON.stringify({ ...reply, error: String(error) });
  }
}

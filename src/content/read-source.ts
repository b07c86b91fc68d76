import { PROTOCOL_VERSION } from '../protocol/messages';
import type { SourceFile } from '../protocol/sources';
import { readNodeSource } from './sources/node-source';
import { readPageSource } from './sources/page-source';
import { isInBrowser } from './sources/script-loads';

export { watchScripts } from './sources/script-loads';

/** Answers the panel's request for a script or source map, in a page, a worker or Node. */
export async function readSource({ url, request }: { url: string; request: string }): Promise<string> {
  const reply = { protocol: PROTOCOL_VERSION, log: '', type: 'reply', request };
  try {
    const file: SourceFile = isInBrowser() ? await readPageSource(url) : readNodeSource(url);
    return JSON.stringify({ ...reply, output: JSON.stringify(file) });
  } catch (error) {
    return JSON.stringify({ ...reply, error: String(error) });
  }
}

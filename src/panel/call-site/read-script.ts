import type { EpochMs } from '../../protocol/events';
import { isTurbopackUpdate, type SourceFile } from '../../protocol/sources';
import { cutOutUpdate, mapEarlierChunk } from './turbopack';

/** Asks the app for a file, and gives the JSON of a `SourceFile`. */
export type ReadSource = (url: string) => Promise<string | undefined>;

/** One version of the code at an address. With no `map`, it is what the developer wrote. */
export interface Script {
  /** A server does not give it. */
  code?: string;
  map?: string;
  /** What the addresses in the map are relative to. */
  mapUrl?: string;
  /** The map leaves out what has been edited. */
  isPartial?: boolean;
  /** Code that ran before this time was another version. */
  since?: EpochMs;
}

const MAP_COMMENT = '//# sourceMappingURL=';

const mapReferenceOf = (code: string): string | undefined =>
  code.includes(MAP_COMMENT)
    ? /^\S+/.exec(code.slice(code.lastIndexOf(MAP_COMMENT) + MAP_COMMENT.length))?.[0]
    : undefined;

function readDataUrl(url: string): string {
  const payload = url.slice(url.indexOf(',') + 1);
  if (!/^data:[^,]*;base64,/.test(url)) return decodeURIComponent(payload);
  return new TextDecoder().decode(Uint8Array.from(atob(payload), (char) => char.charCodeAt(0)));
}

async function readFile(url: string, read: ReadSource): Promise<SourceFile> {
  const { text, map, loadedText, since, isNewer, isOriginal } = JSON.parse((await read(url)) ?? '');
  const asText = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  const texts = { text: asText(text), map: asText(map), loadedText: asText(loadedText) };
  return { ...texts, since: Number(since) || undefined, isNewer: !!isNewer, isOriginal: !!isOriginal };
}

/** Gives nothing if the version that the page runs is gone. Rejects if the app cannot give the script or its map. */
export async function readScript(url: string, read: ReadSource): Promise<Script | undefined> {
  const { text, map, isOriginal, since, isNewer, loadedText } = await readFile(url, read);
  if (map) return { map, since };
  if (isOriginal) return {};
  if (text === undefined) throw new Error('The app gave no script.');
  const code = isNewer ? loadedText : text;
  if (code === undefined) return undefined;

  const reference = mapReferenceOf(code);
  if (!reference) {
    // No browser runs such a file as it was written.
    if (!/^https?:/.test(url) || /\.([jt]sx|[cm]?ts|vue|svelte)(\?|$)/.test(url)) throw new Error('It has no map.');
    return { code, since };
  }
  if (reference.startsWith('data:')) {
    return { code, map: readDataUrl(reference), mapUrl: /^https?:/.test(url) ? url : undefined, since };
  }
  const mapUrl = new URL(reference, url).href;
  const current = { code: text, map: (await readFile(mapUrl, read)).text ?? '' };
  if (isNewer) return { ...mapEarlierChunk(code, current), mapUrl, isPartial: true };
  return { ...(isTurbopackUpdate(url) ? cutOutUpdate(current, url) : current), mapUrl, since };
}

import { FlattenMap, isIgnored, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import type { StackFrame } from '../../model/stack-frames';
import { type CallFrame, isLibraryUrl, unmapped } from './call-frames';

export type ReadSource = (url: string) => Promise<string | undefined>;

const MAX_CACHED_MAPS = 40;
const maps = new Map<string, Promise<TraceMap | undefined>>();

function readDataUrl(url: string): string {
  const payload = url.slice(url.indexOf(',') + 1);
  if (!/^data:[^,]*;base64,/.test(url)) return decodeURIComponent(payload);
  return new TextDecoder().decode(Uint8Array.from(atob(payload), (char) => char.charCodeAt(0)));
}

async function loadMap(scriptUrl: string, read: ReadSource): Promise<TraceMap | undefined> {
  const script = (await read(scriptUrl)) ?? '';
  const reference = /^\/\/# sourceMappingURL=(\S+)/.exec(
    script.slice(script.lastIndexOf('//# sourceMappingURL=')),
  )?.[1];
  if (!reference) return undefined;
  if (reference.startsWith('data:')) return new FlattenMap(readDataUrl(reference), scriptUrl);
  const mapUrl = new URL(reference, scriptUrl).href;
  return new FlattenMap((await read(mapUrl)) ?? '', mapUrl);
}

/** A frame stays as it is if its script has no map that can be read. */
export async function mapFrame(frame: StackFrame, log: string, read: ReadSource): Promise<CallFrame> {
  if (isLibraryUrl(frame.url) || !/^https?:/.test(frame.url)) return unmapped(frame);
  const key = `${log} ${frame.url}`;
  if (!maps.has(key)) {
    if (maps.size >= MAX_CACHED_MAPS) maps.clear();
    maps.set(key, loadMap(frame.url, read));
  }
  try {
    const map = await maps.get(key);
    const place = map && originalPositionFor(map, { line: frame.line, column: frame.column - 1 });
    if (!map || !place?.source) return unmapped(frame);
    const isLibrary = isLibraryUrl(place.source) || isIgnored(map, place.source);
    return {
      name: frame.name,
      url: place.source,
      line: place.line,
      column: place.column + 1,
      generated: frame,
      isLibrary,
    };
  } catch {
    maps.delete(key);
    return unmapped(frame);
  }
}

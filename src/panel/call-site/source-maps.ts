import { FlattenMap, isIgnored, originalPositionFor, sourceContentFor, type TraceMap } from '@jridgewell/trace-mapping';
import { isLibraryFrame, isLibraryUrl, type StackFrame } from '../../model/stack-frames';
import { type CallFrame, unmapped } from './call-frames';
import type { Script } from './read-script';
import type { Origin, ScriptVersions } from './script-versions';

const parsedMaps = new WeakMap<Script, TraceMap>();

function applyMap(frame: StackFrame, script: Script): CallFrame {
  const { name, url, line, column } = frame;
  const ran = { url, line, column, text: script.code };
  if (script.map === undefined) return { ...unmapped(frame), place: ran };
  const map = parsedMaps.get(script) ?? new FlattenMap(script.map, script.mapUrl);
  parsedMaps.set(script, map);
  const found = originalPositionFor(map, { line, column: column - 1 });
  // What a whole map leaves out is code that a compiler added.
  if (!found.source) return script.isPartial ? unmapped(frame, 'changed') : { ...unmapped(frame), isLibrary: true };
  const text = sourceContentFor(map, found.source) ?? undefined;
  return {
    name,
    url: found.source,
    isLibrary: isLibraryUrl(found.source) || isIgnored(map, found.source),
    place: {
      url: found.source,
      line: found.line,
      column: found.column + 1,
      text: typeof text === 'string' ? text : undefined,
    },
    ran,
  };
}

/** A frame gets a place only from the version of its script that ran. Libraries' maps are large, and not read. */
export async function mapFrame(frame: StackFrame, origin: Origin, versions: ScriptVersions): Promise<CallFrame> {
  if (isLibraryFrame(frame)) return unmapped(frame);
  const script = await versions.find(frame, origin);
  try {
    return typeof script === 'string' ? unmapped(frame, script) : applyMap(frame, script);
  } catch {
    return unmapped(frame, 'unreadable');
  }
}

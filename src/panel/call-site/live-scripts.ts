import { isLibraryFrame, parseSetUp, parseStack, type StackFrame } from '../../model/stack-frames';
import type { EpochMs, LensEvent } from '../../protocol/events';
import { eventListeners, tab } from '../connection/live';
import type { CallFrame } from './call-frames';
import { type Origin, ScriptVersions } from './script-versions';
import { mapFrame } from './source-maps';

/** What a dev server compiles from the app's files, and so replaces at the next edit. */
const EDITABLE_URL =
  /^webpack-internal:|^https?:.*(\/_next\/static\/chunks\/|\/src\/|\.([jt]sx|m?ts|vue|svelte)(\?|$))/;
const MAX_SEEN = 5000;

const versions = new ScriptVersions();
/** For each stack and each position, the log that last had it. */
const lastSeenIn = new Map<string, string>();

const originOf = (log: string, at: EpochMs, isLive: boolean): Origin => ({
  log,
  at,
  read: isLive ? (url) => tab.readSource(log, url) : undefined,
});

export const mapFrames = (frames: StackFrame[], log: string, at: EpochMs, isLive: boolean): Promise<CallFrame[]> =>
  Promise.all(frames.map((frame) => mapFrame(frame, originOf(log, at, isLive), versions)));

function isNewIn(log: string, text: string): boolean {
  if (lastSeenIn.get(text) === log) return false;
  if (lastSeenIn.size >= MAX_SEEN) lastSeenIn.clear();
  lastSeenIn.set(text, log);
  return true;
}

function keepScriptsOf(event: LensEvent): void {
  if (!('stack' in event) || !event.stack) return;
  const { log, debug, source } = 'client' in event ? event.client : event.run.client;
  if (!debug || (source && source.kind !== 'browser') || !isNewIn(log, event.stack)) return;
  for (const frame of [...parseStack(event.stack), ...parseSetUp(event.stack)]) {
    if (isLibraryFrame(frame) || !EDITABLE_URL.test(frame.url)) continue;
    if (isNewIn(log, `${frame.url}:${frame.line}:${frame.column}`))
      void versions.find(frame, originOf(log, event.at, true));
  }
}

/** Reads a dev server's scripts as soon as a run names them, so that the run keeps its lines after an edit. */
export function keepScriptsOfRuns(): void {
  eventListeners.add(keepScriptsOf);
}

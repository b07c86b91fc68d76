import type { StackFrame } from '../../model/stack-frames';
import type { MappingProblem } from '../../model/wording/call-site-words';
import type { EpochMs } from '../../protocol/events';
import { isTurbopackUpdate } from '../../protocol/sources';
import { type ReadSource, readScript, type Script } from './read-script';

interface Version extends Script {
  /** The last time at which it is known to have been the current one. */
  until: EpochMs;
}

/** Where and when a stack was taken. Without `read`, the app is gone, and only what was read before is known. */
export interface Origin {
  log: string;
  at: EpochMs;
  read?: ReadSource;
}

const MAX_CHARS = 60_000_000;
/** Turbopack sends a hot update to the page a moment before it writes the chunk that we read. */
const TURBOPACK_LAG_MS = 500;

/** A page loads an HTTP address once. Other addresses are only names, and each hot update takes the name over. */
const isReusedName = (url: string): boolean => isTurbopackUpdate(url) || !/^https?:/.test(url);

const charsOf = ({ code = '', map = '' }: Script): number => code.length + map.length;

/** A frame points at the start of a token. If this one does not, the code is not what ran. */
function fits({ code }: Script, { line, column }: StackFrame): boolean {
  if (code === undefined) return true;
  const text = code.split('\n', line)[line - 1] ?? '';
  return /\S/.test(text.charAt(column - 1)) && !/^[\w$]{2}$/.test(text.slice(Math.max(0, column - 2), column));
}

/** Keeps each version of a script that has been read, because a dev server serves only the newest. */
export class ScriptVersions {
  private readonly versions = new Map<string, Version[]>();
  private readonly reading = new Map<string, Promise<Version | undefined>>();
  private chars = 0;

  /** The version in which a frame ran, or why that is not known. */
  async find(frame: StackFrame, { log, at, read }: Origin): Promise<Script | MappingProblem> {
    const key = `${log} ${frame.url}`;
    const lag = isTurbopackUpdate(frame.url) ? TURBOPACK_LAG_MS : 0;
    const known = (isLateEnough: (version: Version) => boolean): Version | undefined =>
      this.versions.get(key)?.findLast((one) => (one.since ?? 0) <= at + lag && isLateEnough(one) && fits(one, frame));

    const kept = known(({ until }) => until >= at + lag);
    if (kept || !read) return kept ?? 'gone';
    const wait = Math.min(lag, at + lag - Date.now());
    if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
    try {
      const current = await this.readOnce(key, frame.url, read);
      return known((version) => version === current || version.until >= at) ?? 'changed';
    } catch {
      return 'unreadable';
    }
  }

  /** The frames of one stack mostly share a few scripts. */
  private readOnce(key: string, url: string, read: ReadSource): Promise<Version | undefined> {
    let reading = this.reading.get(key);
    if (!reading) {
      const until = isReusedName(url) ? Date.now() : Number.POSITIVE_INFINITY;
      reading = readScript(url, read)
        .then((script) => script && this.keep(key, { ...script, until }))
        .finally(() => this.reading.delete(key));
      this.reading.set(key, reading);
    }
    return reading;
  }

  private keep(key: string, version: Version): Version {
    const versions = this.versions.get(key) ?? [];
    const last = versions.at(-1);
    if (last && last.code === version.code && last.map === version.map)
      return Object.assign(last, { until: version.until });
    this.chars += charsOf(version);
    for (const [oldKey, oldest] of this.versions) {
      while (this.chars > MAX_CHARS && oldest.length) this.chars -= charsOf(oldest.shift() as Version);
      if (oldest.length) break;
      this.versions.delete(oldKey);
    }
    this.versions.set(key, [...versions, version]);
    return version;
  }
}

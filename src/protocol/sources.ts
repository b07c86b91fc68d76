import type { EpochMs } from './events';

/** In an event's `stack`, this stands between the call's own frames and those of the call that set its query up. */
export const SET_UP_LINE = '\nSet up by:\n';

/** The answer to a `source` command is the JSON of this. */
export interface SourceFile {
  text?: string;
  /** A server gives the source map that it holds, and no text. */
  map?: string;
  /** Positions at this address need no mapping. */
  isOriginal?: boolean;
  /** Code that ran at this address before this time was another version. */
  since?: EpochMs;
  /** The file has changed since the page loaded it, and the page still runs what it loaded. */
  isNewer?: boolean;
  /** With `isNewer`, what the page loaded, if the browser's cache still has it. */
  loadedText?: string;
}

/** Turbopack evaluates each hot update of a module under its chunk's address, with the module's id added. */
export const isTurbopackUpdate = (url: string): boolean => /^https?:.*\.js\?id=%(25)?5B/.test(url);

/** webpack's `eval` source maps name every version of a module alike. */
export const isWebpackModule = (url: string): boolean => url.startsWith('webpack-internal:');

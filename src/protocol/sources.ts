import type { EpochMs } from './events';

/** In an event's `stack`, this stands between the call's own frames and those of the call that set its query up. */
export const SET_UP_LINE = '\nSet up by:\n';

/** The answer to a `source` command is the JSON of this. Its times are on the app's clock. */
export interface SourceFile {
  text: string;
  /** When the server last changed it, if it says. */
  changedAt?: EpochMs;
  /** When the page loaded it as a script, if that is known. */
  loadedAt?: EpochMs;
}

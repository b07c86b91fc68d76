import type { EpochMs, LensEvent } from '../protocol/events';

export const FILE_FORMAT = 'urql-lens';
export const FILE_VERSION = 1;

/** Above what the panel retains, and below the longest string that a browser can hold. */
export const MAX_FILE_BYTES = 500_000_000;

/** The format itself nests four deep. Values are strings within it, with a limit of their own. */
export const MAX_FILE_DEPTH = 32;

export interface Recording {
  savedAt: EpochMs;
  events: LensEvent[];
}

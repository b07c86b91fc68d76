import type { EpochMs } from '../protocol/events';

/** The function that Playwright adds to every frame, and the relay that the frame offers in return. */
export const BINDING = '__urqlLensDeliver';
export const RELAY = '__urqlLensRelay';

export interface PageSettings {
  /** Starts each document's id. A saved storage state may hold parcels that were meant for another test. */
  recordingId: string;
  shouldDetect: boolean;
}

export type Content =
  | { type: 'shown'; url: string; isTop: boolean; hasStorage: boolean }
  /** Nothing follows. Without this, the browser may have ended the document before it could say everything. */
  | { type: 'left' }
  /** One message of a log, as the content script would pass it on. */
  | { type: 'text'; text: string }
  /** In place of a message that there was no room to leave behind. */
  | { type: 'lost'; count: number };

/** What a document tells the test. It may arrive twice, and by different roads, so it is numbered. */
export type Parcel = Content & { document: string; index: number; at: EpochMs };

export interface Collected {
  document: string;
  /** The page's own time, which a test may have set. */
  now: EpochMs;
  parcels: Parcel[];
}

export interface Relay {
  /** Everything that the test has not acknowledged, up to this moment. */
  collect(): Collected;
}

/** Starts the keys of `localStorage` under which leaving documents put their last parcels. */
export const LEFT_BEHIND = 'urql-lens:left:';

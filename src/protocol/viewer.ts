import type { ClientSource, EpochMs } from './events';
import type { LiveOverride } from './messages';

export const DEFAULT_PORT = 7875;

/** The two sockets, and what the viewer's page and `urql-lens report` fetch. */
export const PATHS = { app: '/app', panel: '/panel', session: '/session', recording: '/recording' };

/** Says why the viewer turned a request down, and tells it from any other server on that port. */
export const REFUSAL_HEADER = 'urql-lens-refusal';

/** The codes with which a socket is closed on purpose. A refusal has its reason with it. */
export const CLOSE = { normal: 1000, leaving: 1001, tooLarge: 1009, refused: 4000 };

/** An app's first message. */
export interface Greeting extends ClientSource {
  protocol: number;
  /** Known only to the app and the viewer, so that no other app can take over its logs. */
  secret: string;
  /** The address of a page or worker. */
  url?: string;
  /** When a top-level page began to load, on the app's clock. */
  loadedAt?: EpochMs;
}

/**
 * Every later message is one line of these numbers, separated by spaces, and then a log's message.
 * Every message of the viewer is one line with its time, and then a command.
 */
export type ClockReading = [
  /** The viewer's time in its last message, less the app's clock on arrival: the least that the two can differ by. */
  leastOffsetMs: number,
  /** The clock that stamps the app's events. */
  clock: EpochMs,
  /** The time of day where the app runs. */
  wall: EpochMs,
];

/** Tells the viewer's page which logs can take commands. All its other messages are those of a log. */
export interface AppsMessage {
  type: 'apps';
  logs: { id: string; url?: string }[];
  overrides: LiveOverride[];
}

export interface ViewerSession {
  /** The line that connects an app to this viewer. */
  connectLine: string;
  /** The name of the recording that the viewer was started with. */
  file?: string;
}

/** A token stands in the fragment, which a browser sends to no server. */
export const tokenIn = (address: string): string | undefined => /[#?&]token=([\w-]+)/.exec(address)?.[1];

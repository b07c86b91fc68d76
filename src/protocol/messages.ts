import type { EpochMs, OperationKind, OverrideType } from './events';
import type { Packed } from './pack';

/** Raised only when a page and a panel of different releases can no longer understand each other. */
export const PROTOCOL_VERSION = 1;

/**
 * Page and content script talk through DOM events on their own window, each with a string as its `detail`.
 * Unlike `postMessage`, no other origin can send these, and the app's own `message` listeners never see them.
 */
export const FROM_PAGE = 'urql-lens:page';
export const TO_PAGE = 'urql-lens:panel';

/**
 * Only on a page that has `@urql/devtools`, the content script asks which operations the hook has recorded since it
 * last asked. Each is answered at once, with the JSON of its key and its encoded context.
 */
export const ASK_STARTED = 'urql-lens:started?';
export const STARTED = 'urql-lens:started';

export interface ActiveOverride {
  client: number;
  key: number;
  override: OverrideType;
}

export type LiveOverride = ActiveOverride & { log: string };

export type Policy = 'network-only' | 'cache-first' | 'cache-and-network' | 'cache-only';

/** The `error` of a reply to an action that the page does not know, or cannot take now. The panel words it. */
export const REFUSED = 'refused';

/** What the panel can ask of one client, each with what it is sent and what it answers. */
export interface Actions {
  /** Its results arrive through the log, on the run whose `request` is this command's. */
  execute: {
    input: { kind: OperationKind; document: string; variables: Record<string, unknown>; policy?: Policy };
    output: undefined;
  };
  cancel: { input: { execution: string }; output: undefined };
  /** Answers with the text of the response or, if that held no schema, the JSON of the result's `data` and `error`. */
  introspect: { input: Actions['execute']['input']; output: string };
  refetch: { input: { key: number }; output: undefined };
  /** With no `override`, undoes the one in place. */
  override: { input: { key: number; override?: OverrideType; data?: unknown }; output: undefined };
}

export type ActionCommand = {
  [Name in keyof Actions]: {
    type: 'act';
    action: Name;
    client: number;
    request: string;
    input: Actions[Name]['input'];
  };
}[keyof Actions];

/** A page sends these, each with `protocol` and the id of its `log`. */
export type PageMessage =
  | { type: 'hello' }
  | { type: 'overrides'; overrides: ActiveOverride[] }
  | { type: 'reply'; request: string; output?: string; error?: string }
  | ({
      type: 'events';
      /** The position that this batch continues from. */
      after: number;
      /** The position that it reaches. */
      last: number;
      /** How many events between the two were evicted before anyone read them. */
      dropped: number;
      /** Counts this log's batches, from 1. */
      serial: number;
      /** The serial of the batch whose table of texts it adds to. Zero starts a new table. */
      follows: number;
      /** Its texts follow the JSON and a line feed, unescaped and end to end, since escaping them costs the page. */
      lengths: number[];
    } & Omit<Packed, 'texts'>);

/** A panel sends these. With a `log`, only that log obeys. */
export type PanelCommand = { log?: string } & (
  | { type: 'discover' }
  /** Asks for one batch, now or as soon as there is one. A slow panel so slows the flow, and never the page. */
  | { type: 'read'; after: number; follows: number }
  /** Asks for all that is unread, at once. The first release passes over this command, and the next. */
  | { type: 'flush' }
  /** Has Graphcache's whole store written to the log, for one client or for all. */
  | { type: 'snapshot'; client?: number }
  | { type: 'clear'; through: number }
  /** Nobody is listening. With `closed` the panel is gone; without, it may be about to reconnect. */
  | { type: 'stop'; closed: boolean }
  | ActionCommand
  /** For the content script: one of the page's scripts or source maps, as a `reply`. */
  | { type: 'source'; url: string; request: string }
);

export const CONTENT_PORT = 'urql-lens:content';
export const PANEL_PORT = 'urql-lens:panel:';
export const WAKE = 'urql-lens:wake';

/**
 * From a content script. A long text comes in pieces, all but the last with `more`.
 * `behindMs` is how far the page's clock is behind the real time, as it is after the machine has slept.
 */
export type FrameMessage =
  | { type: 'frame'; document: string; url: string; shownAt: EpochMs }
  | { type: 'text'; text: string; more: boolean; behindMs: number };

/** From the background to a panel. `port` names one connection of one frame. */
export type ToPanel =
  | (FrameMessage & { port: number; isTop: boolean })
  | { type: 'gone'; port: number }
  | { type: 'woken'; isReachable: boolean };

export type FromPanel = { type: 'wake' } | { type: 'command'; port: number; command: PanelCommand };

/** Short, and unique enough among the logs of one tab or viewer. React Native has no `crypto`. */
export const randomId = (): string =>
  (globalThis.crypto?.getRandomValues?.(new Uint32Array(1))[0] ?? Math.floor(Math.random() * 2 ** 32)).toString(36);

/** Milliseconds since the Unix epoch, with a fraction. */
export type EpochMs = number;

/** JSON text written by `encodeValue`. It stays text until someone looks at it. */
export type EncodedValue = string;

export type OperationKind = 'query' | 'mutation' | 'subscription';

/** How we came to observe a client. `legacy` is the `@urql/devtools` exchange. */
export type HookMode = 'exchange' | 'attach' | 'detect' | 'legacy';

export const OVERRIDE_TYPES = ['hang', 'network-error', 'graphql-error', 'data'] as const;
export type OverrideType = (typeof OVERRIDE_TYPES)[number];

export const SOURCE_KINDS = ['browser', 'server', 'worker', 'native'] as const;

/** The page or process in which a client runs. */
export interface ClientSource {
  kind: (typeof SOURCE_KINDS)[number];
  name: string;
}

export interface ClientInfo {
  /** The id of the log that recorded it. A client's own id is unique only within that log. */
  log: string;
  id: number;
  mode: HookMode;
  name?: string;
  /** False in production builds, which have no debug bus and so report no requests. */
  debug: boolean;
  source?: ClientSource;
}

/** The user's input that was being handled. It holds no typed character, and no field's value. */
export interface Trigger {
  /** The DOM event's type, such as `click`. */
  event: string;
  /** A role or tag, and the element's name if it has one: `button “Save”`. */
  target: string;
  /** The same for all that a page notes while it handles one event. */
  id?: number;
}

/** Every event of a run carries this, so a run is still readable when its first events were evicted. */
export interface RunInfo {
  client: ClientInfo;
  /** Unique within the log. */
  id: number;
  key: number;
  kind: OperationKind;
  policy: string;
  document: string;
  documentId?: string;
  variables: EncodedValue;
}

interface Stamp {
  seq: number;
  at: EpochMs;
  /** Events with one tick happened before the page next yielded to its microtask queue. */
  tick: number;
}

interface Outcome {
  data?: EncodedValue;
  error?: EncodedValue;
  extensions?: EncodedValue;
  /** urql's `context.meta.cacheOutcome`. */
  outcome?: string;
  hasNext?: boolean;
  /** The policy with which the operation went on, where an exchange changed the run's own. */
  policyUsed?: string;
}

/** What the hook notes. These are facts only: the model decides what they mean. */
export type Fact =
  | { type: 'client'; client: ClientInfo; stack?: string }
  | { type: 'misplaced'; client: ClientInfo; after: 'cache' | 'fetch' }
  | {
      type: 'operation';
      run: RunInfo;
      /** `below` is an operation that an exchange made up and sent without going through the client. */
      origin: 'app' | 'reexecute' | 'devtools' | 'below';
      /** The `seq` of the `reexecute` event that queued it. */
      reexecute?: number;
      /** The id of the panel's `execute` command that sent it. */
      request?: string;
      context: EncodedValue;
      subscribers: number;
      trigger?: Trigger;
      stack?: string;
    }
  | { type: 'join'; run: RunInfo; subscribers: number; request?: string; trigger?: Trigger; stack?: string }
  /** An exception passed by: out of the exchanges as they took the operation, or out of the app's result handler. */
  | { type: 'thrown'; run: RunInfo; during: 'dispatch' | 'result' }
  /** The page's address changed without a new document. A log has it once, under any one of its clients. */
  | {
      type: 'route';
      client: ClientInfo;
      run?: undefined;
      /** The path, query and fragment. */
      url: string;
      /** It took the place of the current history entry. Only the Navigation API tells. */
      replaces?: boolean;
      /** It was noticed as an operation started, so it happened at some time before. */
      late?: boolean;
      trigger?: Trigger;
    }
  /** The panel answers this run from here on or, with no `override`, has let it go. */
  | { type: 'override'; run: RunInfo; override?: OverrideType }
  | { type: 'leave'; run: RunInfo; subscribers: number }
  | ({
      type: 'result';
      run: RunInfo;
      stale: boolean;
      /** Delivered while its own operation was still being dispatched. */
      sync?: boolean;
      /** The app has had this very `data` object before, and its contents have changed since. */
      changedInPlace?: boolean;
    } & Outcome)
  | { type: 'teardown'; run: RunInfo; byExchange?: boolean }
  | {
      type: 'reexecute';
      client: ClientInfo;
      key: number;
      policy: string;
      /** The id of the run whose operation was being dispatched. */
      dispatching?: number;
      /** The id of the run whose result the app was handling. */
      delivering?: number;
      domEvent?: string;
      trigger?: Trigger;
      devtools?: boolean;
      stack?: string;
    }
  /** With `replayed`, SvelteKit's `fetch` answered with a response that the server put in the page, and sent nothing. */
  | { type: 'send'; run: RunInfo; replayed?: boolean }
  | { type: 'response'; run: RunInfo; status: number; statusText: string; headers: EncodedValue }
  | ({
      type: 'debug';
      client: ClientInfo;
      run?: RunInfo;
      name: string;
      message: string;
      source: string;
      /** The event's `data`, less any result in it, which goes to `data`, `error` and `extensions`. */
      detail?: EncodedValue;
      /** The operation's `context.optimistic`, which only Graphcache sets. */
      optimistic?: boolean;
    } & Outcome);

export type GapReason = 'evicted' | 'paused' | 'invalid' | 'retention';

/** What a reader of the log adds. */
export type Mark =
  | { type: 'gap'; count: number; reason: GapReason }
  | { type: 'navigation'; url: string }
  /** The frame that held this log is gone. */
  | { type: 'closed'; log: string };

export type LensEvent = Stamp & (Fact | Mark);

export type EventOf<Type extends LensEvent['type']> = Extract<LensEvent, { type: Type }>;

/** It reads the origin once, which is as costly as reading the time. */
export function createClock(): () => EpochMs {
  const { performance } = globalThis;
  const origin = performance?.timeOrigin;
  return origin ? () => origin + performance.now() : () => Date.now();
}

export const markAt = (at: EpochMs, mark: Mark): LensEvent => ({ seq: 0, tick: 0, at, ...mark });

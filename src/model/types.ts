import type {
  ClientInfo,
  EncodedValue,
  EpochMs,
  EventOf,
  LensEvent,
  OperationKind,
  OverrideType,
  RunInfo,
  Trigger,
} from '../protocol/events';
import type { DocumentInfo } from './documents';
import type { Quote } from './wording/sentence';

export type CauseType =
  | 'app'
  | 'invalidation'
  | 'optimistic'
  | 'cache-update'
  | 'revalidate'
  | 'focus'
  | 'devtools'
  | 'exchange'
  /** Only with `@urql/devtools`, which does not report causes. */
  | 'unknown';

export interface Cause {
  type: CauseType;
  /** The id of the run that set it off. */
  run?: number;
  typenames?: string[];
  /** Present when part of the evidence was not recorded. */
  inferred?: true;
}

export type CacheOutcome = 'hit' | 'partial' | 'miss' | 'none';
/** `dropped` is a query that Graphcache could not answer, and chose not to fetch. */
export type RunState = 'fetching' | 'data' | 'partial-data' | 'error' | 'empty' | 'aborted' | 'dropped';

/** The package through which the app uses urql. */
export type Binding = 'react' | 'preact' | 'vue' | 'svelte' | 'solid' | 'core';

export interface Client {
  info: ClientInfo;
  /** Unique within a session, except that a server's clients share one. */
  label: string;
  cache?: 'document' | 'graphcache';
  /** Our exchange was seen to stand after a cache or a fetch. */
  isMisplaced?: boolean;
  stack?: string;
  operations: Map<number, Operation>;
  /** The operations that the app is subscribed to. */
  active: Set<Operation>;
  lastAt: EpochMs;
}

/** One click, keystroke or other input. Everything that it started shares this object. */
export interface UserInput extends Pick<Trigger, 'event' | 'target'> {
  /** Unique within a session. */
  id: number;
  /** When the first thing that it started began. */
  at: EpochMs;
}

/** A change of the page's address that loaded no new document. */
export interface Route {
  at: EpochMs;
  event: EventOf<'route'>;
  trigger?: UserInput;
}

/** A stretch of time on a lane. It is still going while it has no `end`. */
export interface Span {
  start: EpochMs;
  end?: EpochMs;
  run: Run;
}

export interface Request extends Span {
  /** The `url` and `fetchOptions` that the exchange announced. */
  detail?: EncodedValue;
  /** Whether `fetch` was seen to be called. */
  isSent: boolean;
  response?: EventOf<'response'>;
  /** The last thing that came back. */
  answer?: EventOf<'debug'>;
  isAborted?: boolean;
}

/** In drawing order: a later one covers an earlier one. */
export const MARK_TYPES = [
  'custom',
  'join',
  'teardown',
  'miss',
  'reread',
  'refetch',
  'result',
  'hit',
  'partial',
  'retry',
  'abort',
  'error',
] as const;
export type MarkType = (typeof MARK_TYPES)[number];

export interface LaneMark {
  /** Its event's time, kept here because lanes search by it on every frame. */
  at: EpochMs;
  type: MarkType;
  run: Run;
  event: LensEvent;
}

/** One document with one set of variables on one client. */
export interface Operation {
  id: number;
  client: Client;
  key: number;
  kind: OperationKind;
  document: DocumentInfo;
  variables: EncodedValue;
  /** Its name or, if it has none, its root fields. */
  label: string;
  runs: Run[];
  /** Counts runs that are no longer retained, too. */
  runCount: number;
  subscribers: number;
  /** When the app was subscribed to it. */
  lifetimes: Span[];
  requests: Request[];
  marks: Partial<Record<MarkType, LaneMark[]>>;
  /** The recording has its client's whole life up to its first run, so that run really was the first. */
  isNewToClient?: boolean;
  lastResult?: Result;
  /** The typenames by which the document cache would drop it, and whether it has. */
  cached?: { typenames: Set<string>; result: Result; invalidatedBy?: number; invalidatedFor?: string[] };
  findings?: Set<Finding>;
}

export interface Result {
  event: EventOf<'result'>;
  run: Run;
  /** The data of the operation's result before this one. */
  previous?: { data: EncodedValue; run: number };
  /** What the server sent, for a result that came over HTTP. */
  response?: EventOf<'debug'>;
  /** Made up by an override: no cache or server ever held it. */
  isSimulated: boolean;
}

/** One trip of an operation through the exchanges. */
export interface Run {
  id: number;
  info: RunInfo;
  operation: Operation;
  /** Its position among its operation's runs, from 1. */
  number: number;
  start: EpochMs;
  startTick: number;
  end?: EpochMs;
  cause: Cause;
  /** The input that was being handled as it started. */
  trigger?: UserInput;
  /** The last change of route in its page before it started. */
  route?: Route;
  /** The ids of the runs that it set off. */
  effects: number[];
  cache: CacheOutcome;
  state: RunState;
  requests: Request[];
  results: Result[];
  joined: number;
  tornDown: boolean;
  events: LensEvent[];
  context?: EncodedValue;
  /** Of the app's call, or of the call to `reexecuteOperation`. */
  stack?: string;
  /** The policy with which it went on, where an exchange changed the one in `info`. */
  policyUsed?: string;
  /** It ran while the app was already showing a result for the operation, or waiting for a response to it. */
  isRepeat: boolean;
  /** It repeats an awaited `network-only` call, from the same line. */
  isPolled?: boolean;
  /** It follows up a partial result of an operation that was never fetched, such as a list's next page. */
  isFirstFetch?: boolean;
  /** A mutation for which Graphcache applied an optimistic update. */
  isOptimistic?: boolean;
  withheld?: Withheld;
  /** Its `fetch` answered with a response that the server had put in the page. */
  isReplayed?: boolean;
  /** Let go in the tick that it started in, with no result: how bindings and `readQuery` look in the cache. */
  isPeek?: boolean;
  /** Its start or part of its course was not recorded. */
  isIncomplete?: boolean;
  /** Its results do not pass the hook, so its state comes from its responses. */
  isUnwatched?: boolean;
  isUnhandled?: boolean;
  hasCacheEvent?: boolean;
  /** The run whose request answered this one too. */
  sharedWith?: number;
  override?: OverrideType;
  /** How a subscription ended. */
  ending?: 'completed' | 'failed' | 'unsubscribed';
  invalidation?: Invalidation;
}

/** A request that Graphcache chose not to send. */
export interface Withheld {
  /** `revalidation` follows a result that the cache could give, in whole or in part. */
  what: 'request' | 'revalidation';
  by?: 'loop-guard' | 'optimistic';
  /** The id of the query whose response set the guard, or of the optimistic mutation. */
  run?: number;
}

/** What a mutation or subscription result did to the document cache. */
export interface Invalidation {
  typenames: string[];
  /** The ids of the last runs of the queries that it dropped while nobody was using them. At most a screenful. */
  droppedInactive: number[];
  /** The same for the queries in use that it left alone. */
  untouched: number[];
}

export interface Fix {
  text: string;
  code: string;
}

/** What every finding of one kind shares. */
export interface FindingGuide {
  /** Programs match on it, so it never changes. */
  type: string;
  title: string;
  fix: string;
  /** Code that shows the fix. */
  example: string;
  /** Takes the place of `fix` and `example` where the finding's own details make a better one. */
  fixFor?(finding: Finding): Fix;
}

export interface Finding {
  key: string;
  type: string;
  guide: FindingGuide;
  message: string;
  /** The message, with the app's values set apart so that they can be masked. */
  sentence: (string | Quote)[];
  /** The ids of its first runs. */
  runs: number[];
  /** The type that the fix must name, where it is known. */
  typename?: string;
  /** How the app made the call that the fix changes, where its stack tells. */
  binding?: Binding;
  isDismissed?: boolean;
  /** Which form of the mistake this is, for a rule that has a fix for each. */
  variant?: string;
  /** Where a client was made, for a finding about a client. */
  stack?: string;
}

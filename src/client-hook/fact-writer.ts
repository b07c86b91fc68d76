import type { DebugEvent, Operation, OperationResult } from '@urql/core';
import type { Attachments, EventLog, Payload } from '../page-log/event-log';
import type { ClientInfo, EncodedValue, Fact, LensEvent, OperationKind, RunInfo, Trigger } from '../protocol/events';
import { isObject } from '../protocol/is-object';
import { Contexts } from './contexts';
import { type AnnouncedRequest, asFetchTakesIt, headersOf, splitDebugData } from './debug-data';
import type { ClientOptions } from './options';
import { printDocument } from './print-document';
import { quietly } from './quietly';
import { ResultTexts } from './result-texts';
import { cacheOutcomeOf, Snapshots } from './snapshots';
import { createStackKeeper, formatStack, type StackHolder, type StackKeeper } from './stacks';
import { currentTrigger } from './triggers';
import type { FetchListener } from './watch-fetch';
import { watchRoute } from './watch-route';

type FactOf<Type> = Extract<Fact, { type: Type }>;

const AS_VARIABLES = { asVariables: true };
const AS_DICTIONARY = { isDictionary: true };

const lengthOf = (text: string | undefined): number => text?.length ?? 0;

const charsOfData = ({ detail, error, extensions }: FactOf<'debug'>): number =>
  lengthOf(detail) + lengthOf(error) + lengthOf(extensions);

/** The data of these events is what a cache has just read or made, and may have changed a moment later. */
const FROM_A_CACHE = /^(cache(Hit|Miss|Invalidation)$|graphcache)/;

/** What a stack is taken to weigh, before it is formatted. */
const STACK_CHARS = 1000;

/** Writes one client's facts to a log. */
export class FactWriter {
  private readonly snapshots: Snapshots;
  private readonly contexts: Contexts;
  private readonly results: ResultTexts;
  private readonly documents = new WeakMap<object, string>();
  /** A request's text, by its `fetchOptions`, which each event of that request repeats. */
  private readonly requests = new WeakMap<object, EncodedValue>();
  private readonly lastHeaders = new WeakMap<RunInfo, Record<string, unknown>>();
  private readonly checkRoute: (() => void) | undefined;
  private readonly stacks: StackKeeper;

  constructor(
    readonly log: EventLog,
    readonly client: ClientInfo,
    options: ClientOptions,
  ) {
    this.snapshots = new Snapshots(options);
    this.contexts = new Contexts(this.snapshots);
    this.results = new ResultTexts(this.snapshots, log.now);
    this.checkRoute = watchRoute(log, client, this.snapshots.redaction);
    this.stacks = createStackKeeper(this.snapshots.mask);
  }

  write(
    fact: Fact,
    stack?: StackHolder,
    chars: number = 0,
    payload?: Payload,
    complete?: Attachments['complete'],
  ): LensEvent {
    const event = this.log.append(fact, {
      payload,
      chars: stack ? chars + STACK_CHARS : chars,
      readStack: stack && this.stacks.read,
      complete,
    });
    this.stacks.keep(event, stack);
    return event;
  }

  /** Formatted at once, because a client that is made again and again is gone before anyone asks. */
  created(holder: StackHolder): void {
    const stack = this.snapshots.text(formatStack(holder));
    this.write({ type: 'client', client: this.client, stack }, undefined, stack.length);
  }

  trigger(): Trigger | undefined {
    return currentTrigger(this.snapshots.redaction);
  }

  variablesOf(operation: Operation): EncodedValue {
    return this.snapshots.value(operation.variables ?? {}, AS_VARIABLES);
  }

  describe(operation: Operation, variables: EncodedValue = this.variablesOf(operation)): RunInfo {
    const { documentId } = operation.query as { documentId?: unknown };
    return {
      client: this.client,
      id: this.log.nextId(),
      key: operation.key,
      kind: operation.kind as OperationKind,
      policy: String(operation.context.requestPolicy),
      document: this.documentOf(operation),
      documentId: typeof documentId === 'string' ? documentId : undefined,
      variables,
    };
  }

  operation(
    { context }: Operation,
    { run, origin, reexecute, request, subscribers }: Omit<FactOf<'operation'>, 'type' | 'context'>,
    stack?: StackHolder,
  ): void {
    this.checkRoute?.();
    const known = this.contexts.textIfUnchanged(context);
    const trigger = origin === 'below' ? undefined : this.trigger();
    const fact: FactOf<'operation'> = {
      type: 'operation',
      run,
      origin,
      reexecute,
      request,
      subscribers,
      trigger,
      context: known ?? '{}',
    };
    let complete: Attachments['complete'];
    if (known === undefined) {
      const fields = { ...context };
      complete = () => {
        fact.context = this.contexts.encode(fields);
        return fact.context.length;
      };
    }
    this.write(fact, stack, fact.context.length + run.variables.length, undefined, complete);
  }

  result(run: RunInfo, result: OperationResult, sync: boolean, policyUsed?: string): void {
    const { payload, changedInPlace } = this.results.deliver(result.data);
    const error = this.snapshots.optional(result.error);
    const extensions = this.snapshots.optional(result.extensions);
    const fact: Fact = {
      type: 'result',
      run,
      data: payload?.text,
      error,
      extensions,
      outcome: cacheOutcomeOf(result.operation),
      stale: !!result.stale,
      hasNext: !!result.hasNext,
      sync,
      policyUsed,
      changedInPlace,
    };
    this.write(fact, undefined, lengthOf(error) + lengthOf(extensions), payload);
  }

  /** With `mayBeInEffect`, data that could hold the app's reactive objects is read only after the app's call. */
  debug(run: RunInfo | undefined, event: DebugEvent, mayBeInEffect: boolean, policyUsed?: string): void {
    const { snapshots } = this;
    const optimistic = event.operation?.context?.optimistic;
    const fact: FactOf<'debug'> = {
      type: 'debug',
      client: this.client,
      run,
      name: String(event.type),
      message: snapshots.text(event.message),
      source: String(event.source ?? ''),
      detail: undefined,
      optimistic: typeof optimistic === 'boolean' ? optimistic : undefined,
      data: undefined,
      error: undefined,
      extensions: undefined,
      outcome: cacheOutcomeOf(event.operation),
      hasNext: undefined,
      policyUsed,
    };
    const { type, data } = event;
    if (data === undefined) this.write(fact, undefined, fact.message.length);
    else if (mayBeInEffect && !FROM_A_CACHE.test(type)) {
      const complete = (): number => lengthOf(this.readDebugData(fact, data)?.text) + charsOfData(fact);
      this.write(fact, undefined, fact.message.length, undefined, complete);
    } else {
      const payload = this.readDebugData(fact, data);
      this.write(fact, undefined, fact.message.length + charsOfData(fact), payload);
    }
  }

  private readDebugData(fact: FactOf<'debug'>, data: unknown): Payload | undefined {
    const { snapshots } = this;
    try {
      const { rest, request, result } = splitDebugData(fact.name, data);
      const payload = this.results.glimpse(result?.data);
      fact.detail = request ? this.requestOf(fact, request) : snapshots.optional(rest);
      fact.data = payload?.text;
      fact.error = snapshots.optional(result?.error);
      fact.extensions = snapshots.optional(result?.extensions);
      fact.hasNext = result && !!result.hasNext;
      return payload;
    } catch {
      // A getter threw. The encoder shows which.
      fact.detail = snapshots.value(data);
      return undefined;
    }
  }

  private requestOf({ name, run }: FactOf<'debug'>, request: AnnouncedRequest): EncodedValue {
    const known = name !== 'fetchRequest' && this.requests.get(request.fetchOptions);
    if (known) return known;
    const sent = asFetchTakesIt(request);
    const { headers } = sent.fetchOptions;
    if (run && isObject(headers)) {
      // Once two credentials are masked, nothing else shows that they differed.
      const before = this.lastHeaders.get(run);
      if (before) sent.changedHeaders = Object.keys(headers).filter((header) => headers[header] !== before[header]);
      this.lastHeaders.set(run, headers);
    }
    const text = this.snapshots.value(sent, AS_DICTIONARY);
    this.requests.set(request.fetchOptions, text);
    return text;
  }

  private documentOf({ query }: Operation): string {
    let text = this.documents.get(query);
    if (text === undefined) {
      text = this.snapshots.text(printDocument(query));
      this.documents.set(query, text);
    }
    return text;
  }

  fetchListener(run: RunInfo): FetchListener {
    return {
      onSend: quietly((isReplayed: boolean) => this.write({ type: 'send', run, replayed: isReplayed || undefined })),
      onResponse: quietly(({ status, statusText, headers: received }: Response) => {
        // A test double may have no status.
        if (!Number.isInteger(status)) return;
        const headers = this.snapshots.value(headersOf(received), AS_DICTIONARY);
        const fact: Fact = { type: 'response', run, status, statusText: String(statusText ?? ''), headers };
        this.write(fact, undefined, headers.length);
      }),
    };
  }
}

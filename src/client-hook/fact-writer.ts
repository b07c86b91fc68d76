import type { DebugEvent, Operation, OperationResult } from '@urql/core';
import type { EventLog, Payload } from '../page-log/event-log';
import type { ClientInfo, Fact, LensEvent, OperationKind, RunInfo } from '../protocol/events';
import type { ClientOptions } from './options';
import { quietly } from './quietly';
import { cacheOutcomeOf, Snapshots } from './snapshots';
import { createStackKeeper, formatStack, type StackHolder, type StackKeeper } from './stacks';
import type { FetchListener } from './watch-fetch';

type OperationFact = Extract<Fact, { type: 'operation' }>;

const lengthOf = (text: string | undefined): number => text?.length ?? 0;

/** What a stack is taken to weigh, before it is formatted. */
const STACK_CHARS = 1000;

/** Writes one client's facts to a log. */
export class FactWriter {
  private readonly snapshots: Snapshots;
  private readonly variables = new WeakMap<Operation, string>();
  private readonly stacks: StackKeeper;

  constructor(
    readonly log: EventLog,
    readonly client: ClientInfo,
    options: ClientOptions,
  ) {
    this.snapshots = new Snapshots(options);
    this.stacks = createStackKeeper(this.snapshots.mask);
  }

  write(fact: Fact, stack?: StackHolder, chars: number = 0, payload?: Payload): LensEvent {
    const event = this.log.append(fact, {
      payload,
      chars: stack ? chars + STACK_CHARS : chars,
      readStack: stack && this.stacks.read,
    });
    this.stacks.keep(event, stack);
    return event;
  }

  /** Formatted at once, because a client that is made again and again is gone before anyone asks. */
  created(holder: StackHolder): void {
    const stack = this.snapshots.text(formatStack(holder));
    this.write({ type: 'client', client: this.client, stack }, undefined, stack.length);
  }

  variablesOf(operation: Operation): string {
    const encoded = this.variables.get(operation) ?? this.snapshots.value(operation.variables ?? {});
    this.variables.set(operation, encoded);
    return encoded;
  }

  describe(operation: Operation): RunInfo {
    const { documentId } = operation.query as { documentId?: unknown };
    return {
      client: this.client,
      id: this.log.nextId(),
      key: operation.key,
      kind: operation.kind as OperationKind,
      policy: String(operation.context.requestPolicy),
      document: this.snapshots.document(operation),
      documentId: typeof documentId === 'string' ? documentId : undefined,
      variables: this.variablesOf(operation),
    };
  }

  operation(operation: Operation, facts: Omit<OperationFact, 'type' | 'context'>, stack?: StackHolder): void {
    const context = this.snapshots.context(operation);
    this.write({ type: 'operation', context, ...facts }, stack, context.length + facts.run.variables.length);
  }

  result(run: RunInfo, result: OperationResult, sync: boolean): void {
    const payload = this.snapshots.payload(result.data);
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
    };
    this.write(fact, undefined, lengthOf(error) + lengthOf(extensions), payload);
  }

  debug(run: RunInfo | undefined, event: DebugEvent): void {
    const { snapshots } = this;
    const { detail, result } = snapshots.debugData(event);
    const payload = snapshots.payload(result?.data);
    const error = snapshots.optional(result?.error);
    const extensions = snapshots.optional(result?.extensions);
    const optimistic = event.operation?.context?.optimistic;
    const message = snapshots.text(event.message);
    const fact: Fact = {
      type: 'debug',
      client: this.client,
      run,
      name: String(event.type),
      message,
      source: String(event.source ?? ''),
      detail,
      optimistic: typeof optimistic === 'boolean' ? optimistic : undefined,
      data: payload?.text,
      error,
      extensions,
      outcome: cacheOutcomeOf(event.operation),
      hasNext: result && !!result.hasNext,
    };
    this.write(fact, undefined, message.length + lengthOf(detail) + lengthOf(error) + lengthOf(extensions), payload);
  }

  fetchListener(run: RunInfo): FetchListener {
    return {
      onSend: quietly(() => this.write({ type: 'send', run })),
      onResponse: quietly(({ status, statusText, headers: received }: Response) => {
        // A test double may have no status.
        if (!Number.isInteger(status)) return;
        const headers = this.snapshots.value(received ?? {});
        const fact: Fact = { type: 'response', run, status, statusText: String(statusText ?? ''), headers };
        this.write(fact, undefined, headers.length);
      }),
    };
  }
}

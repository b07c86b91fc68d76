import type { ExchangeInput, Operation, OperationResult } from '@urql/core';
import {
  type SentEntity,
  type SentMiss,
  type SentWarning,
  type SentWrite,
  STORE_MISS,
  STORE_WARNING,
  STORE_WRITE,
  type WriteKind,
} from '../protocol/graphcache';
import type { GraphcacheOptions } from './api';
import { gapsIn, type MissingField, parseMiss, selectorOf } from './missing-fields';
import { sendField } from './naming';
import type { Probe } from './probe';
import { type Scan, StoreMirror } from './store-mirror';

/** Keeps each event far below the size at which a recorded value is cut. */
const ENTITIES_PER_EVENT = 1000;

const WRITE_MESSAGES: Record<WriteKind, string> = {
  result: 'The result changed the store',
  optimistic: 'The optimistic update changed the store',
  found: 'The store is being recorded',
};

const isOptimistic = ({ operation }: OperationResult): boolean => !!operation.context.optimistic;

function quotedName({ query }: Operation): string {
  const definition = query.definitions.find((node) => node.kind === 'OperationDefinition');
  return `"${definition?.name?.value}"`;
}

/**
 * Puts what Graphcache does on the client's debug bus. Graphcache logs without saying for which operation, but its
 * work is synchronous: what it has logged belongs to the next operation that it shows.
 */
export class StoreReporter {
  private readonly mirror: StoreMirror;
  private readonly updatedKeys = new Set<string>();
  private hasUpdaterRun = false;
  private warnings: string[] = [];
  private missed: MissingField | undefined;
  /** Results that Graphcache has been given and has not passed on yet. */
  private arrived: OperationResult[] = [];
  private writes = 0;

  constructor(
    private readonly options: GraphcacheOptions,
    private readonly probe: Probe,
    private readonly dispatchDebug: ExchangeInput['dispatchDebug'],
  ) {
    this.mirror = new StoreMirror(options);
  }

  onUpdater(): void {
    this.hasUpdaterRun = true;
  }

  onEntity(key: string): void {
    this.updatedKeys.add(key);
  }

  logged(severity: string, message: string): void {
    if (severity !== 'debug') this.warnings.push(message);
    // The first is the field itself. The rest are its parents, which go missing with it.
    else this.missed ??= parseMiss(message);
  }

  /** What has been logged so far is about the options, and will show on the first run. */
  created(): void {
    this.warnings = this.warnings.map((warning) => `In Graphcache's options: ${warning}`);
  }

  /** `result` is absent when Graphcache had no answer. */
  read(operation: Operation, result?: OperationResult): void {
    const outcome = result?.operation.context.meta?.cacheOutcome ?? 'miss';
    // Storage fills the store at a time of its own.
    if (!this.writes || this.options.storage) this.reportWrite(operation, 'found', {});
    const missing = outcome !== 'hit' && this.missed ? [this.missed] : [];
    // With a schema, a query that lacks all of its root fields misses without a word.
    if (outcome === 'partial' || (outcome === 'miss' && !this.missed)) {
      const { resolvers } = this.options;
      this.probe.inspect((cache, rootKey) => {
        const isNew = ({ key, name }: MissingField): boolean => key !== this.missed?.key || name !== this.missed.name;
        missing.push(...gapsIn(result?.data ?? {}, operation, { cache, rootKey, resolvers }).filter(isNew));
      });
    }
    if (missing.length) this.reportMiss(operation, missing);
    this.reportWarnings(operation);
  }

  /** A miss that has to wait for an optimistic update leaves no other sign. */
  dispatched(operation: Operation): void {
    if (operation.kind !== 'query') return;
    if (this.missed) this.read(operation);
    else this.reportWarnings(operation);
  }

  forwarded(operation: Operation): void {
    if (operation.kind === 'teardown') return;
    const { variables, context } = operation;
    if (operation.kind === 'mutation' && context.optimistic)
      this.reportWrite(operation, 'optimistic', { variables, isFull: true, isOptimistic: true });
    // Graphcache has not touched its store for this, so a read would make it write to storage once more.
    else if (!this.writes && !this.options.storage) this.reportWrite(operation, 'found', {});
    this.reportWarnings(operation);
  }

  arriving(result: OperationResult): void {
    this.arrived.push(result);
  }

  leaving({ operation: { key } }: OperationResult): void {
    const own = this.arrived.findLast(({ operation }) => operation.key === key);
    if (!own) return;
    // Graphcache holds back the results of optimistic mutations, and writes them all with the last.
    const confirms = isOptimistic(own);
    const written = confirms ? this.arrived.filter(isOptimistic) : [own];
    this.arrived = this.arrived.filter((result) => !written.includes(result));
    for (const result of written) {
      const { operation, data } = result;
      const isLast = result === written.at(-1);
      const selector = selectorOf(operation);
      const rootFields = [...selector.fields(selector.root).values()];
      // A mutation can invalidate whole types, and an updater can write anywhere.
      const isFull = isLast && (operation.kind === 'mutation' || this.hasUpdaterRun);
      this.reportWrite(operation, 'result', { data, variables: operation.variables, rootFields, isFull, confirms });
      this.reportWarnings(operation, isLast ? '' : quotedName(operation));
    }
  }

  private reportWrite(operation: Operation, kind: WriteKind, scan: Scan): void {
    let collected: number[] = [];
    let entities = undefined as SentEntity[] | undefined;
    this.probe.inspect((cache, rootKey) => {
      collected = this.mirror.collect(cache);
      entities = this.mirror.changes(cache, rootKey, { ...scan, keys: this.updatedKeys });
    });
    this.updatedKeys.clear();
    if (scan.isFull) this.hasUpdaterRun = false;
    // A Graphcache with no `directives` option cannot be read, and an empty store would be a lie.
    if (!entities) return;
    if (this.writes && !entities.length && !collected.length) return;
    do this.dispatchWrite(operation, kind, entities.splice(0, ENTITIES_PER_EVENT), collected.splice(0));
    while (entities.length);
  }

  private dispatchWrite(operation: Operation, kind: WriteKind, entities: SentEntity[], collected: number[]): void {
    const customTypes = Object.keys(this.options.keys ?? {}).join(' ');
    const data: SentWrite = { write: this.writes++, kind, customTypes, entities, collected };
    this.dispatchDebug({ type: STORE_WRITE, message: WRITE_MESSAGES[kind], operation, data });
  }

  private reportMiss(operation: Operation, fields: MissingField[]): void {
    const missing = fields.map(({ key, name, args }) => ({
      field: sendField(name, args, operation.variables),
      on: this.mirror.nameOf(key),
    }));
    const message = `The store lacks ${[...new Set(fields.map(({ name }) => name))].join(', ')}`;
    this.dispatchDebug({ type: STORE_MISS, message, operation, data: { missing } satisfies SentMiss });
  }

  /** Reports those that hold `mention`. This ends the work on an operation, so a logged miss is forgotten too. */
  private reportWarnings(operation: Operation, mention = ''): void {
    const { warnings } = this;
    this.warnings = warnings.filter((warning) => !warning.includes(mention));
    this.missed = undefined;
    for (const warning of warnings) {
      if (!warning.includes(mention)) continue;
      // Keys are quoted in backticks, and hold the app's data.
      const parts = warning.split(/(?<=`)([\w.]+(?:[:(][^\n]*?))(?=`(?:[ ,.]|$))/m).map((part, index) => {
        return index % 2 ? this.mirror.nameOf(part) : part;
      });
      const message = /^[^:`\n]*/.exec(warning)?.[0] ?? '';
      this.dispatchDebug({ type: STORE_WARNING, message, operation, data: { parts } satisfies SentWarning });
    }
  }
}

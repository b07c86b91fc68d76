import { decodeValue, isRecord, wasCut } from '../../protocol/decode-value';
import type { EncodedValue, EventOf } from '../../protocol/events';
import { STORE_MISS, STORE_WRITE } from '../../protocol/graphcache';
import type { Client, Operation, Run } from '../types';
import { hasData } from '../values';
import { EntityTable, latest, type Steps } from './entity-table';
import { ResultWriter, ROOT_ID } from './result-writer';
import { Selector } from './selections';
import { isUnsupported, recordOf } from './store-events';
import { applyWrite, reachedBy, STORE_ROOT_ID } from './store-writer';
import type { Entity, Origin, Position } from './types';

export type DataEvent = EventOf<'result' | 'debug'>;

const ROOT_TYPES = { query: 'Query', mutation: 'Mutation', subscription: 'Subscription' } as const;

function selectorOf({ operation, info }: Run): Selector | undefined {
  const { ast } = operation.document;
  const selector = ast && new Selector(ast, recordOf(decodeValue(info.variables)));
  return selector?.root.length ? selector : undefined;
}

/** One client's entities: Graphcache's real store where all of that was recorded, or else rebuilt from results. */
export class ClientCache {
  table = new EntityTable();
  source: 'results' | 'store' = 'results';
  /** Some of the store's writes were not recorded. If that includes the first, the source stays `results`. */
  lacksWrites = false;
  /** Events were lost, and no write has come since to tell whether any of them were writes. */
  mayLackWrites = false;
  /** `withDevtools` is there, but cannot observe this version of Graphcache. */
  isUnsupported = false;
  /** Counts the copies of the whole store that have arrived complete. */
  copies = 0;

  private writer = new ResultWriter(this.table);
  private nextWrite = 0;
  private readonly held = new WeakMap<Operation, Set<Entity>>();
  private readonly lastWritten = new WeakMap<Operation, { data: EncodedValue; position: Position }>();
  /** Runs whose next result only repeats their response. */
  private readonly answered = new WeakSet<Run>();
  private readonly simulated = new WeakSet<Run>();
  private readonly optimisticRuns = new Set<number>();
  private floor: Position = 0;
  private copy: { start: Position; nextPart: number } | undefined;
  /** What was rebuilt from results, up to the position at which a copy of the store took its place. */
  private rebuilt: { cache: ClientCache; until: Position } | undefined;

  constructor(readonly client: Client) {}

  get rootId(): string {
    return this.source === 'store' ? STORE_ROOT_ID : ROOT_ID;
  }

  /** A copy of the store knows nothing of the time before it. */
  at(position: Position): ClientCache {
    return this.rebuilt && position < this.rebuilt.until ? this.rebuilt.cache : this;
  }

  /** The queries whose latest result has the entity in it, those in use first. */
  holders(entity: Entity): Operation[] {
    const { active, operations } = this.client;
    const holds = (operation: Operation): boolean => !!this.held.get(operation)?.has(entity);
    return [...new Set([...[...active].filter(holds), ...[...operations.values()].filter(holds)])];
  }

  *fold(event: DataEvent, run: Run, position: Position): Steps {
    const origin: Origin = { position, at: event.at, run: run.id, kind: 'result' };
    if (event.type === 'result') yield* this.foldResult(event, run, origin);
    else if (event.name === STORE_WRITE) yield* this.foldWrite(event, origin);
    else if (event.name === STORE_MISS) this.isUnsupported ||= isUnsupported(event);
    else if (this.source === 'store') return;
    else if (event.name === 'fetchRequest' && event.optimistic) this.optimisticRuns.add(run.id);
    else if (event.name === 'fetchSuccess' && hasData(event.data)) {
      this.answered.add(run);
      yield* this.write(event, run, origin, true);
    }
  }

  /** Takes in a piece of a copy of the whole store, which belongs to no run. */
  *foldCopy(event: EventOf<'debug'>, position: Position): Steps {
    this.isUnsupported ||= isUnsupported(event);
    const write = event.name === STORE_WRITE ? recordOf(decodeValue(event.detail)) : {};
    const { part, parts } = recordOf(write.snapshot);
    if (part === 0) {
      this.copy = { start: position, nextPart: 0 };
      if (this.source === 'results') {
        this.rebuilt = { cache: Object.assign(new ClientCache(this.client), this), until: position };
        this.startStore();
      }
    }
    const { copy, table } = this;
    if (!copy || part !== copy.nextPart++) return;
    const origin: Origin = { position, at: event.at, kind: 'found' };
    this.lacksWrites = true;
    yield* applyWrite(table, write, origin);
    if (wasCut(event.detail)) this.copy = undefined;
    if (!this.copy || copy.nextPart !== parts) return;

    for (const entity of table.entities.values()) {
      for (const [fieldId, field] of entity.fields)
        if (field.seenAt < copy.start && latest(field).value !== undefined)
          table.write(entity, fieldId, field.name, { value: undefined, under: [], origin });
      yield;
    }
    for (const operation of [...this.client.active]) {
      const selector = operation.kind === 'query' && operation.lastResult && selectorOf(operation.lastResult.run);
      if (selector) this.held.set(operation, yield* reachedBy(selector, table));
    }
    this.nextWrite = Number(write.write);
    this.lacksWrites = this.mayLackWrites = false;
    this.copy = undefined;
    this.copies++;
  }

  /** An override's results are made up: no cache ever held them. */
  overridden(run: Run, isOverridden: boolean): void {
    if (isOverridden) this.simulated.add(run);
    else this.simulated.delete(run);
  }

  *forgetBefore(floor: Position, isRetained: (run: number) => boolean): Steps {
    this.floor = floor;
    if (this.rebuilt && this.rebuilt.until <= floor) this.rebuilt = undefined;
    for (const id of this.optimisticRuns) if (!isRetained(id)) this.optimisticRuns.delete(id);
    yield* this.table.forgetBefore(floor, this.source === 'results');
  }

  private startStore(): void {
    this.source = 'store';
    this.table = new EntityTable();
    this.writer = new ResultWriter(this.table);
  }

  private *foldWrite({ detail }: EventOf<'debug'>, origin: Origin): Steps {
    const write = recordOf(decodeValue(detail));
    if (write.write === 0 && this.source === 'results') this.startStore();
    this.mayLackWrites = false;
    if (write.write !== this.nextWrite++ || wasCut(detail)) this.lacksWrites = true;
    if (this.source === 'results') return;
    if (write.kind === 'found') yield* applyWrite(this.table, write, { ...origin, run: undefined, kind: 'found' });
    else yield* applyWrite(this.table, write, write.kind === 'optimistic' ? { ...origin, kind: 'optimistic' } : origin);
  }

  private *foldResult(event: EventOf<'result'>, run: Run, origin: Origin): Steps {
    const { operation, cause } = run;
    if (!event.hasNext) this.optimisticRuns.delete(run.id);
    if (this.simulated.has(run) || run.results[0]?.isSimulated || !hasData(event.data)) return;
    if (this.source === 'store') {
      const selector = operation.kind === 'query' && selectorOf(run);
      if (selector) this.held.set(operation, yield* reachedBy(selector, this.table));
      return;
    }
    if (this.answered.delete(run)) return;
    const isRead = event.outcome === 'hit' || event.outcome === 'partial';
    const last = this.lastWritten.get(operation);
    const isRereadFor = cause.type === 'optimistic' || cause.type === 'cache-update' ? cause.run : undefined;
    // The document cache repeats an old result, which says nothing new, and must not undo a later one.
    const isRepeat = this.client.cache !== 'graphcache' || (last?.data === event.data && isRereadFor === undefined);
    if (isRead && last && last.position >= this.floor && isRepeat) return;
    const pending = isRead ? [...this.optimisticRuns].at(-1) : undefined;
    if (cause.type === 'optimistic' || pending !== undefined) {
      const by = cause.type === 'optimistic' ? cause.run : pending;
      yield* this.write(event, run, { ...origin, run: by ?? run.id, kind: 'optimistic' }, false);
    } else yield* this.write(event, run, { ...origin, run: (isRead && isRereadFor) || run.id }, true);
  }

  private *write(event: DataEvent, run: Run, origin: Origin, confirms: boolean): Steps {
    const { operation } = run;
    const data = decodeValue(event.data);
    if (!isRecord(data) || event.data === undefined) return;
    const held = yield* this.writer.write({
      data,
      selector: selectorOf(run),
      rootType: ROOT_TYPES[operation.kind],
      origin,
      confirms,
      nulls:
        event.type === 'result' && event.outcome === 'partial' ? 'may-be-gaps' : event.error ? 'may-be-errors' : 'real',
    });
    this.lastWritten.set(operation, { data: event.data, position: origin.position });
    if (operation.kind === 'query') this.held.set(operation, held);
  }
}

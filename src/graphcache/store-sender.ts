import type { ExchangeInput, Operation } from '@urql/core';
import {
  type SentEntity,
  type SentMiss,
  type SentWarning,
  type SentWrite,
  STORE_MISS,
  STORE_THREW,
  STORE_WARNING,
  STORE_WRITE,
  type StoreEvent,
  type WriteKind,
} from '../protocol/graphcache';
import type { SentReport } from '../protocol/graphcache-report';
import type { Scanned } from './scan-write';
import type { StoreView } from './store-view';

/** Keeps each event far below the size at which a recorded value is cut. */
const ENTITIES_PER_EVENT = 1000;
/** The model reads each report as it comes, and entities only when someone looks. So many go in an event apart. */
const ENTITIES_BESIDE_REPORT = 20;

const WRITE_MESSAGES: Record<WriteKind, string> = {
  result: 'The result changed the store',
  optimistic: 'The optimistic update changed the store',
  found: 'The store is being recorded',
};

export const UNSUPPORTED: StoreEvent = {
  type: STORE_MISS,
  message: 'withDevtools cannot observe this version of Graphcache',
  source: 'cacheExchange',
  data: { missing: [], isUnsupported: true } satisfies SentMiss,
};

/** The encoder would write each `undefined` out. */
const compact = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));

function piecesOf(entities: SentEntity[]): SentEntity[][] {
  const count = Math.max(1, Math.ceil(entities.length / ENTITIES_PER_EVENT));
  return Array.from({ length: count }, (_, at) =>
    entities.slice(at * ENTITIES_PER_EVENT, (at + 1) * ENTITIES_PER_EVENT),
  );
}

/** Puts the events of `protocol/graphcache.ts` on a client's debug bus. */
export class StoreSender {
  /** The number of the next write. */
  writes = 0;

  constructor(
    private readonly view: StoreView,
    private readonly dispatchDebug: ExchangeInput['dispatchDebug'],
  ) {}

  write(operation: Operation, kind: WriteKind, { entities, collected, report, isNamed }: Scanned): void {
    if (this.writes && !entities.length && !collected.length && !report && !isNamed) return;
    const pieces = piecesOf(entities);
    if (report && entities.length > ENTITIES_BESIDE_REPORT) pieces.push([]);
    pieces.forEach((piece, index) => {
      const data: SentWrite = {
        write: this.writes++,
        kind,
        customTypes: this.customTypes(),
        ...(report && index === pieces.length - 1 && { report: compact(report) }),
        entities: piece,
        collected: index ? [] : collected,
      };
      const message = entities.length || kind === 'found' ? WRITE_MESSAGES[kind] : 'The store did not change';
      this.dispatchDebug({ type: STORE_WRITE, message, operation, data });
    });
  }

  /** An error after the result has gone to the app does not end the operation, so it goes with an empty write. */
  failure(operation: Operation, failure: NonNullable<SentReport['failure']>): void {
    const report = { failure };
    if (failure.isLate) this.write(operation, 'result', { entities: [], collected: [], report });
    else {
      const message = `One of the app's functions threw inside Graphcache`;
      this.dispatchDebug({ type: STORE_THREW, message, operation, data: compact({ report }) });
    }
  }

  miss(operation: Operation, miss: SentMiss): void {
    const names = [...new Set(miss.missing.flatMap(({ field }) => Object.keys(field)))];
    const message = names.length ? `The store lacks ${names.join(', ')}` : 'The store holds a null from an error';
    this.dispatchDebug({ type: STORE_MISS, message, operation, data: compact(miss) });
  }

  warning(operation: Operation, warning: string): void {
    // Keys are quoted in backticks, and hold the app's data.
    const parts = warning
      .split(/(?<=`)([\w.]+(?:[:(][^\n]*?))(?=`(?:[ ,.]|$))/m)
      .map((part, index) => (index % 2 ? this.view.nameOf(part) : part));
    const message = /^[^:`\n]*/.exec(warning)?.[0] ?? '';
    this.dispatchDebug({ type: STORE_WARNING, message, operation, data: { parts } satisfies SentWarning });
  }

  /** It is made from the mirror, so Graphcache is not touched. It uses up no number, as only one reader may need it. */
  snapshot(): StoreEvent[] {
    return piecesOf(this.view.mirror.snapshot()).map((entities, part, { length: parts }) => {
      const head = { write: this.writes, kind: 'found', customTypes: this.customTypes() } as const;
      const data: SentWrite = { ...head, snapshot: { part, parts }, entities, collected: [] };
      return { type: STORE_WRITE, message: 'A copy of the whole store', source: 'cacheExchange', data };
    });
  }

  private customTypes(): string {
    return [...this.view.mirror.customTypes].join(' ');
  }
}

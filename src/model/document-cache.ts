import type { Client, Operation, Result, Run } from './types';
import { hasData, stringsAt, typenamesIn } from './values';

const MAX_LISTED = 20;

export const isActive = (operation: Operation): boolean => operation.client.active.has(operation);

const lastRunOf = ({ lastResult }: Operation): number | [] => lastResult?.run.id ?? [];

/** Repeats the bookkeeping of urql's document cache, whose events name typenames but never queries. */
export class DocumentCacheMirror {
  /** Like the real one, it keeps a query under a typename until that typename is invalidated. */
  private readonly holders = new Map<string, Set<Operation>>();

  constructor(private readonly client: Client) {}

  store(result: Result): void {
    const { operation, context } = result.run;
    const { data } = result.event;
    if (operation.kind !== 'query' || !hasData(data) || result.isSimulated) return;
    const { cached } = operation;
    if (cached?.result.event.data === data && cached.invalidatedBy === undefined) return;
    const typenames = typenamesIn(data);
    for (const typename of stringsAt(context, 'additionalTypenames')) typenames.add(typename);
    operation.cached = { typenames, result };
    for (const typename of typenames) {
      const holders = this.holders.get(typename) ?? new Set();
      this.holders.set(typename, holders.add(operation));
    }
  }

  /** Returns each dropped query with the typenames that it shares with `cause`. */
  invalidate(cause: Run, typenames: string[]): Map<Operation, string[]> {
    const dropped = new Map<Operation, string[]>();
    for (const typename of typenames) {
      for (const operation of this.holders.get(typename) ?? []) {
        if (!operation.cached || (operation.cached.invalidatedBy !== undefined && !dropped.has(operation))) continue;
        operation.cached.invalidatedBy = cause.id;
        operation.cached.invalidatedFor = [...(dropped.get(operation) ?? []), typename];
        dropped.set(operation, operation.cached.invalidatedFor);
      }
      this.holders.delete(typename);
    }
    cause.invalidation = {
      typenames,
      droppedInactive: [...dropped.keys()]
        .filter((operation) => !isActive(operation))
        .slice(0, MAX_LISTED)
        .flatMap(lastRunOf),
      untouched: this.activeAndCached().flatMap(lastRunOf),
    };
    return dropped;
  }

  forget(operations: ReadonlySet<Operation>): void {
    for (const [typename, holders] of this.holders) {
      for (const operation of holders) if (operations.has(operation)) holders.delete(operation);
      if (!holders.size) this.holders.delete(typename);
    }
  }

  private activeAndCached(): Operation[] {
    const found: Operation[] = [];
    for (const operation of this.client.active) {
      if (operation.cached && operation.cached.invalidatedBy === undefined) found.push(operation);
      if (found.length === MAX_LISTED) break;
    }
    return found;
  }
}

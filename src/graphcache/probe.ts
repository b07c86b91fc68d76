import { type Client, createRequest, type Operation } from '@urql/core';
import { makeSubject, type Source } from 'wonka';
import { quietly } from '../client-hook/quietly';
import type { Cache } from './api';

export type Inspection = (cache: Cache, rootKey: string) => void;

export interface Probe {
  /** To be merged into the operations that Graphcache gets. */
  operations$: Source<Operation>;
  /** To be added to Graphcache's `directives`. */
  directives: { urqlLens(): unknown };
  owns(operation: Operation | undefined): boolean;
  /** Call it only just after Graphcache's own work: any read starts its timer for garbage collection and storage. */
  inspect(inspection: Inspection): void;
}

/**
 * Graphcache lends out its `cache` only during an operation, and counts whatever is read as a dependency of that
 * operation. So the store is read in a `cache-only` query of our own, which the client never sees.
 */
export function createProbe(client: Client): Probe {
  const request = createRequest('{ __urqlLens @_urqlLens }', {});
  const { source, next } = makeSubject<Operation>();
  let operation: Operation | undefined;
  let current: Inspection | undefined;

  const resolver = (_parent: unknown, _args: unknown, cache: Cache, info: { parentKey: string }): boolean => {
    // An exception would leave Graphcache in the middle of a read.
    if (current) quietly(current)(cache, info.parentKey);
    return true;
  };

  return {
    operations$: source,
    directives: { urqlLens: () => resolver },
    owns: (other) => other?.key === request.key,
    inspect(inspection) {
      operation ??= client.createRequestOperation('query', request, { requestPolicy: 'cache-only' });
      current = inspection;
      next(operation);
      current = undefined;
    },
  };
}

import { type Client, createRequest, makeOperation, type Operation } from '@urql/core';
import { makeSubject, type Source } from 'wonka';
import { quietly } from '../client-hook/quietly';
import type { Cache } from './api';

export type Inspection = (cache: Cache, rootKey: string) => void;

export const PROBE_DIRECTIVE = 'urqlLens';

export interface Probe {
  /** To be merged into the operations that Graphcache gets. */
  operations$: Source<Operation>;
  /** To be added to Graphcache's `directives`. */
  directive(): unknown;
  owns(operation: Operation | undefined): boolean;
  /** Call it only next to Graphcache's own work: any read starts its timer for garbage collection and storage. */
  inspect(inspection: Inspection): void;
  /** Has Graphcache forget the probe, which an old `offlineExchange` would otherwise queue to be sent later. */
  withdraw(): void;
}

/**
 * Graphcache lends out its `cache` only during an operation, and counts whatever is read as a dependency of that
 * operation. So the store is read in a `cache-only` query of our own, which the client never sees.
 */
export function createProbe(client: Client): Probe {
  const request = createRequest(`{ __urqlLens @_${PROBE_DIRECTIVE} }`, {});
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
    directive: () => resolver,
    owns: (other) => other?.key === request.key,
    inspect(inspection) {
      operation ??= client.createRequestOperation('query', request, { requestPolicy: 'cache-only' });
      current = inspection;
      next(operation);
      current = undefined;
    },
    withdraw() {
      if (operation) next(makeOperation('teardown', operation, operation.context));
    },
  };
}

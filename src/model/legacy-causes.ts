import type { EventOf } from '../protocol/events';
import { isActive } from './document-cache';
import type { Cause, Operation } from './types';

/**
 * `@urql/devtools` never reports a call to `reexecuteOperation`. Only the app can start an operation that is not
 * active. For one that is, two patterns are telling enough to infer from, and the rest is unknown.
 */
export function legacyCauseOf({ run, origin }: EventOf<'operation'>, operation: Operation): Cause {
  if (origin === 'below') return { type: 'exchange', inferred: true };
  if (operation.kind === 'mutation' || !isActive(operation)) return { type: 'app' };
  const last = operation.runs.at(-1);
  if (run.policy !== 'network-only' || !last?.results.length) return { type: 'unknown' };

  const { invalidatedBy, invalidatedFor: typenames, result } = operation.cached ?? {};
  if (invalidatedBy !== undefined && result?.run === last) {
    return { type: 'invalidation', run: invalidatedBy, typenames, inferred: true };
  }
  const wasStale = last.cache === 'partial' || (last.cache === 'hit' && last.info.policy === 'cache-and-network');
  return wasStale && !last.requests.length ? { type: 'revalidate', run: last.id, inferred: true } : { type: 'unknown' };
}

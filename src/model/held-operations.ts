import { isActive } from './document-cache';
import type { Client, Operation } from './types';

/** The model keeps this for any client that is not known to use Graphcache, even one with no cache at all. */
export const cachedResultOf = ({ client, cached }: Operation): Operation['cached'] =>
  client.cache === 'document' ? cached : undefined;

/** The policy that the app asked with. A cache re-executes with one of its own. */
export const policyOf = ({ runs }: Operation): string | undefined =>
  (runs.findLast(({ cause }) => cause.type === 'app') ?? runs.at(-1))?.info.policy;

/** The operations that the app is using, then the others that the document cache has a result for, or had. */
export function* heldOperations(client: Client, search: string): Generator<void, Operation[]> {
  const needle = search.toLowerCase();
  const active: Operation[] = [];
  const cachedOnly: Operation[] = [];
  for (const operation of client.operations.values()) {
    const cached = cachedResultOf(operation);
    if (!cached && !isActive(operation)) continue;
    const texts = [operation.label, operation.variables, ...(cached?.typenames ?? [])];
    if (!needle || texts.some((text) => text.toLowerCase().includes(needle)))
      (isActive(operation) ? active : cachedOnly).push(operation);
    yield;
  }
  return active.concat(cachedOnly);
}

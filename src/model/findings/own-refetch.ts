import type { EpochMs } from '../../protocol/events';
import type { Client, Operation, Run } from '../types';

/** Time for the mutation's promise to settle, and for a slow render after it. */
const FOLLOWS_WITHIN_MS = 1000;
const MAX_WAITING = 50;

interface Waiting {
  at: EpochMs;
  /** The keys of the queries whose refetch would settle it. With none, any cached query's does. */
  keys: number[];
  settle(): void;
}

/** An app that refetches by itself after a mutation needs no invalidation, so the finding about that is taken back. */
export class OwnRefetches {
  private readonly waiting = new WeakMap<Client, Waiting[]>();

  expect(client: Client, at: EpochMs, queries: readonly Operation[], settle: () => void): void {
    const recent = (this.waiting.get(client) ?? []).filter((one) => at - one.at <= FOLLOWS_WITHIN_MS);
    this.waiting.set(client, [...recent.slice(-MAX_WAITING), { at, keys: queries.map(({ key }) => key), settle }]);
  }

  /** Call as any run starts. One that the user's input started is the user's own remedy, and does not count. */
  started({ operation, info, cause, trigger, start }: Run): void {
    const waiting = this.waiting.get(operation.client);
    const isByApp = cause.type === 'app' || cause.type === 'exchange';
    if (!waiting || !isByApp || trigger || !operation.cached || !info.policy.includes('network')) return;
    const isMet = ({ at, keys }: Waiting): boolean =>
      start - at <= FOLLOWS_WITHIN_MS && (!keys.length || keys.includes(operation.key));
    for (const one of waiting) if (isMet(one)) one.settle();
    this.waiting.set(
      operation.client,
      waiting.filter((one) => !isMet(one)),
    );
  }
}

import { STORE_WRITE } from '../../protocol/graphcache';
import { isUnsupported } from '../entities/store-events';
import type { NoteRule } from '../rule';
import type { Client } from '../types';

/** What is known of a client that has `withDevtools`. */
interface StoreLog {
  isUnsupported: boolean;
  /** The id of the run of each write, by the number of the write. */
  writes: Map<number, number>;
}

const MAX_WRITES = 50_000;

const logs = new WeakMap<Client, StoreLog>();

/** Nothing for a client from which no event of `withDevtools` has come. */
export const storeLogOf = (client: Client): StoreLog | undefined => logs.get(client);

/** It explains nothing itself, and has to come before the rules that do. */
export const keepStoreLog: NoteRule = () => ({
  onDebug({ id, operation: { client } }, event) {
    if (!/^graphcache[A-Z]/.test(event.name)) return;
    const log = logs.get(client) ?? { isUnsupported: false, writes: new Map<number, number>() };
    logs.set(client, log);
    log.isUnsupported ||= isUnsupported(event);
    const number = event.name === STORE_WRITE && /^\{"write":(\d+)/.exec(event.detail ?? '')?.[1];
    if (!number) return;
    log.writes.set(Number(number), id);
    log.writes.delete(Number(number) - MAX_WRITES);
  },
});

import type { Client, DebugEvent, Exchange } from '@urql/core';
import { type Observer, observeClient } from '../client-hook/observe-client';
import { type ClientOptions, validLimits } from '../client-hook/options';
import { EventLog } from '../page-log/event-log';
import { type HookMode, type LensEvent, markAt } from '../protocol/events';
import { storeSnapshotOf } from '../protocol/graphcache';
import { type SaveOptions, writeRecording } from './write-file';

export interface Recorder {
  /** Put it first in `exchanges`. One recorder can serve several clients. */
  exchange: Exchange;
  /** Records a client that exists already. Returns a function that stops doing so. */
  attach(client: Client, options?: Pick<ClientOptions, 'name'>): () => void;
  /** Returns everything recorded so far, as JSON text. Recording goes on. */
  save(options?: SaveOptions): string;
}

const RECORDER_LIMITS = { maxEvents: 200_000, maxBytes: 256_000_000 };

export function createRecorder({
  name,
  redact = [],
  keep = [],
  limits: given,
}: ClientOptions & Pick<SaveOptions, 'keep'> = {}): Recorder {
  const limits = validLimits(given);
  const log = new EventLog('recorder', { ...RECORDER_LIMITS, ...limits });
  const observed = new WeakMap<Client, Observer>();
  let clients: WeakRef<Client>[] = [];
  let pruneAt = 100;
  let storesCopiedAt = 0;

  const observe = (client: Client, mode: HookMode, clientName: string | undefined): Observer => {
    const observer = observeClient(client, log, mode, { name: clientName, limits });
    observed.set(client, observer);
    if (typeof WeakRef === 'function' && clients.push(new WeakRef(client)) > pruneAt) {
      clients = clients.filter((reference) => reference.deref());
      pruneAt = clients.length * 2 + 100;
    }
    return observer;
  };

  /** A full log has lost the first writes to Graphcache's store, so the file gets a copy of the whole. */
  const copyStores = (): void => {
    for (const client of new Set(clients.flatMap((reference) => reference.deref() ?? []))) {
      const tracker = observed.get(client)?.tracker;
      if (tracker) for (const event of storeSnapshotOf(client)) tracker.debug(event as unknown as DebugEvent);
    }
    storesCopiedAt = log.last;
  };

  return {
    exchange: function recorderExchange({ client, forward }) {
      return observed.has(client) ? forward : observe(client, 'exchange', name).around(forward);
    },

    attach(client, options) {
      if (observed.has(client)) return () => {};
      const observer = observe(client, 'attach', options?.name ?? name);
      return () => {
        observed.delete(client);
        observer.detach();
      };
    },

    save(options = {}) {
      if (log.floor && storesCopiedAt < log.last) copyStores();
      const events: LensEvent[] = [];
      for (let seq = log.floor + 1; seq <= log.last; seq++) events.push(log.read(seq));
      if (log.floor)
        events.unshift(markAt(events[0]?.at ?? log.now(), { type: 'gap', count: log.floor, reason: 'evicted' }));
      return writeRecording(
        { savedAt: log.now(), events },
        { ...options, redact: [...redact, ...(options.redact ?? [])], keep: [...keep, ...(options.keep ?? [])] },
      );
    },
  };
}

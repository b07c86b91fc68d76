import type { Client, Exchange } from '@urql/core';
import { observeClient } from '../client-hook/observe-client';
import { type ClientOptions, validLimits } from '../client-hook/options';
import { EventLog } from '../page-log/event-log';
import { type LensEvent, markAt } from '../protocol/events';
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

export function createRecorder({ name, redact = [], limits: given }: ClientOptions = {}): Recorder {
  const limits = validLimits(given);
  const log = new EventLog('recorder', { ...RECORDER_LIMITS, ...limits });
  const observed = new WeakSet<Client>();

  return {
    exchange: function recorderExchange({ client, forward }) {
      if (observed.has(client)) return forward;
      observed.add(client);
      return observeClient(client, log, 'exchange', { name, limits }).around(forward);
    },

    attach(client, options) {
      if (observed.has(client)) return () => {};
      observed.add(client);
      const observer = observeClient(client, log, 'attach', { name: options?.name ?? name, limits });
      return () => {
        observed.delete(client);
        observer.detach();
      };
    },

    save(options = {}) {
      const events: LensEvent[] = [];
      for (let seq = log.floor + 1; seq <= log.last; seq++) events.push(log.read(seq));
      if (log.floor)
        events.unshift(markAt(events[0]?.at ?? log.now(), { type: 'gap', count: log.floor, reason: 'evicted' }));
      return writeRecording(
        { savedAt: log.now(), events },
        { ...options, redact: [...redact, ...(options.redact ?? [])] },
      );
    },
  };
}

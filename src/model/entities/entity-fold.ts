import type { Session } from '../session';
import type { Client, Run } from '../types';
import { ClientCache } from './client-cache';
import type { Steps } from './entity-table';
import type { Position } from './types';

/** Follows a session's events into each client's entities. It does nothing until it is asked to catch up. */
export class EntityFold {
  private readonly caches = new WeakMap<Client, ClientCache>();
  private cursor: Position = 0;
  private floor: Position = 0;
  private work: Steps | undefined;

  constructor(private readonly session: Session) {}

  cacheOf(client: Client): ClientCache {
    const cache = this.caches.get(client) ?? new ClientCache(client);
    this.caches.set(client, cache);
    return cache;
  }

  /** Goes on from where it was left, even in the middle of a result, to the end of the events that there are now. */
  *catchUp(): Steps {
    const { session } = this;
    const end = session.eventCount;
    while (this.work || this.cursor < end) {
      this.work ??= this.floor < session.trimmed ? this.forgetTrimmed() : this.foldNext();
      if (this.work.next().done) this.work = undefined;
      yield;
    }
  }

  private *forgetTrimmed(): Steps {
    const { session } = this;
    this.floor = session.trimmed;
    if (this.cursor < this.floor) this.noteLoss();
    this.cursor = Math.max(this.cursor, this.floor);
    for (const client of session.clients)
      yield* this.cacheOf(client).forgetBefore(this.floor, (id) => !!session.run(id));
  }

  private noteLoss(): void {
    for (const client of this.session.clients) this.cacheOf(client).mayLackWrites = true;
  }

  private *foldNext(): Steps {
    const { session } = this;
    const position = this.cursor++;
    const event = session.events[position - session.trimmed];
    if (event?.type === 'gap') this.noteLoss();
    if (event?.type === 'debug' && !event.run) {
      const client = session.clients.find(({ info }) => info === event.client);
      if (client) yield* this.cacheOf(client).foldCopy(event, position);
    }
    if (event?.type !== 'result' && event?.type !== 'debug' && event?.type !== 'override') return;
    const run = event.run && session.runOf(event.run);
    if (!run) return;
    const cache = this.cacheOf(run.operation.client);
    if (event.type === 'override') cache.overridden(run, !!event.override);
    else yield* cache.fold(event, run, position);
  }
}

/** Where to look for the cache as it was just before a run, and once its last result had been dealt with. */
export function positionsAround(run: Run, session: Session): { before: Position; after: Position } {
  const positionOf = (event: Run['events'][number] | undefined): Position =>
    session.trimmed + (event ? session.events.lastIndexOf(event) : -1);
  // An updater's writes show in the queries that were read again for this run.
  const rereads = run.effects
    .flatMap((id) => session.run(id) ?? [])
    .filter(({ cause }) => cause.type === 'cache-update' || cause.type === 'optimistic');
  const reread = rereads.findLast(({ results }) => results[0]?.event.sync)?.results[0]?.event;
  const own = run.results.at(-1)?.event ?? run.events.at(-1);
  return { before: positionOf(run.events[0]) - 1, after: Math.max(positionOf(own), positionOf(reread)) };
}

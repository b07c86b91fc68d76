import type { EventOf } from '../protocol/events';
import type { Run } from './types';

/** Tells the document cache from Graphcache. Both call themselves `cacheExchange`, but they report differently. */
export function learnCacheKind(run: Run, { name, data, outcome, optimistic }: EventOf<'debug'>): void {
  const { client } = run.operation;
  const isGraphcacheMiss = name === 'cacheMiss' && run.info.policy !== 'cache-only';
  if (isGraphcacheMiss || optimistic !== undefined || (name === 'cacheHit' && data !== undefined)) {
    client.cache = 'graphcache';
  } else if (name === 'cacheHit' || name === 'cacheInvalidation' || (name === 'fetchRequest' && outcome === 'miss')) {
    client.cache ??= 'document';
  }
}

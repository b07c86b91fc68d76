import { Session } from '../../src/model/session';
import { NO_FILTER } from '../../src/panel/timeline/filter';
import { Sieve } from '../../src/panel/timeline/sieve';

/** Folds events into a new session, and brings an arrangement up to date after every so many of them. */
export function arranged(events, arrange, { filter = {}, every = events.length, onStep = () => {} } = {}) {
  const session = new Session();
  const sieve = new Sieve(session, { ...NO_FILTER, ...filter }, arrange(session));
  for (const [index, event] of structuredClone(events).entries()) {
    session.add(event);
    if ((index + 1) % every && index + 1 < events.length) continue;
    sieve.work(Number.POSITIVE_INFINITY);
    onStep(session, sieve.arranged);
  }
  return { session, arrangement: sieve.arranged };
}

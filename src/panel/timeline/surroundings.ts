import type { Session } from '../../model/session';
import type { Operation, Run } from '../../model/types';
import type { EpochMs } from '../../protocol/events';
import type { TimeRange } from './time/axis';

const MAX_FAMILY = 200;
const MAX_NEIGHBOURS = 30;
/** A run that starts this soon after another has ended may well have waited for it. */
const TOUCHING_MS = 100;
/** How far the view grows on each side to take in such runs, unless the family itself is longer. */
const MAX_GROWTH_MS = 2000;

export interface Surroundings {
  range: TimeRange;
  /** In the order in which their runs start. */
  operations: Operation[];
}

/** The run, its causes, and what it and they set off. A subscription sets off runs all day, so those are left out. */
function familyOf(run: Run, session: Session): Run[] {
  const family = new Set([run]);
  for (const member of family) {
    if (member !== run && member.operation.kind === 'subscription') continue;
    for (const id of [member.cause.run, ...member.effects.slice(-MAX_FAMILY)]) {
      const relative = session.run(id);
      if (relative && !relative.isPeek && family.size < MAX_FAMILY) family.add(relative);
    }
  }
  return [...family];
}

const lastSeen = (run: Run): EpochMs => run.end ?? run.events.at(-1)?.at ?? run.start;

/** What to show of one run: its family, and the runs that go on directly before and after, as in a waterfall. */
export function surroundingsOf(run: Run, session: Session, horizon: EpochMs): Surroundings {
  const isTimed = (other: Run): boolean => other === run || other.operation.kind !== 'subscription';
  const family = familyOf(run, session);
  const timed = family.filter(isTimed);
  const isWaiting = run.end === undefined && run.operation.kind !== 'subscription';
  const range = {
    start: Math.min(...timed.map(({ start }) => start)),
    end: Math.max(...timed.map(lastSeen), isWaiting ? horizon : run.start),
  };
  const growth = Math.max(MAX_GROWTH_MS, range.end - range.start);
  const [earliest, latest] = [range.start - growth, range.end + growth];
  const near = session.runs.filter(
    (other) => !other.isPeek && isTimed(other) && other.start >= earliest && lastSeen(other) <= latest,
  );

  const shown = new Set(family);
  const take = (other: Run): void => {
    const touches = other.start <= range.end + TOUCHING_MS && lastSeen(other) >= range.start - TOUCHING_MS;
    if (!touches || shown.size >= family.length + MAX_NEIGHBOURS) return;
    shown.add(other);
    range.start = Math.min(range.start, other.start);
    range.end = Math.max(range.end, lastSeen(other));
  };
  // Nearest first, so that in heavy traffic the limit leaves out the furthest.
  const distance = (other: Run): number => Math.abs(other.start - run.start);
  near.sort((a, b) => distance(a) - distance(b));
  for (let size = -1; size < shown.size; near.forEach(take)) size = shown.size;

  const inOrder = [...shown].sort((a, b) => a.start - b.start || a.id - b.id);
  return { range, operations: [...new Set(inOrder.map(({ operation }) => operation))] };
}

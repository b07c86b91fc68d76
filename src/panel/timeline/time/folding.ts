import { RunFeed } from '../../../model/run-feed';
import type { Session } from '../../../model/session';
import type { Run } from '../../../model/types';
import type { EpochMs } from '../../../protocol/events';
import { perSession } from '../per-session';
import { IDLE_MS, TimeAxis } from './axis';

/** Waiting for an answer is activity for this long. One request that hangs must not unfold the whole recording. */
export const MAX_WAIT_MS = 30_000;

/** Activity is every event, and every wait for a result. An open subscription or a mounted query is neither. */
class Folding {
  private readonly axis = new TimeAxis();
  private readonly feed: RunFeed;
  /** Runs with no end, and how far their waits have been entered. */
  private readonly waiting = new Map<Run, EpochMs>();
  private eventsRead = 0;
  private horizon = 0;

  constructor(private readonly session: Session) {
    this.feed = new RunFeed(session);
  }

  axisAt(horizon: EpochMs): TimeAxis {
    const { axis, waiting } = this;
    const { events } = this.session;
    if (this.eventsRead === events.length && this.horizon === horizon) return axis;
    for (const { type, at } of events.slice(this.eventsRead)) if (type !== 'closed') axis.addActivity(at);
    this.eventsRead = events.length;
    this.horizon = horizon;
    for (const run of this.feed.read()) {
      if (run.operation.kind !== 'subscription' && !waiting.has(run)) waiting.set(run, run.start);
    }
    for (const [run, reached] of waiting) {
      const limit = run.start + MAX_WAIT_MS;
      const end = Math.max(run.start, Math.min(run.end ?? this.waitedUntil(run, reached), limit));
      axis.addActivity(run.start, end);
      if (run.end !== undefined || run.isIncomplete || horizon >= limit) waiting.delete(run);
      else waiting.set(run, end);
    }
    return axis;
  }

  /** Time is never folded again, so a wait is extended only as far as the run is known to have had no end. */
  private waitedUntil(run: Run, reached: EpochMs): EpochMs {
    if (run.isIncomplete) return run.start;
    const { lastAt } = run.operation.client;
    const known = Math.max(reached, lastAt);
    // A source that lags behind the others, or behind the clock, may have the run's end still to send.
    const isBehind = (this.session.end ?? lastAt) - lastAt > IDLE_MS || this.horizon - known > IDLE_MS;
    return isBehind ? known : this.horizon;
  }
}

const foldingOf = perSession((session) => new Folding(session));

/** The session's axis with its idle time folded. It is one object, which changes as the session grows. */
export const foldedAxisOf = (session: Session, horizon: EpochMs): TimeAxis => foldingOf(session).axisAt(horizon);

import type { EpochMs } from '../protocol/events';
import type { ClockReading } from '../protocol/viewer';

/** The time of day comes in whole milliseconds at both ends. Following that noise would blur the timings. */
const TOLERANCE_MS = 2;

/**
 * Moves an app's times to the viewer's clock. The app's time of day is trusted, as it can be on one machine, until it
 * has a message arrive before it was sent. It is then corrected by just that much, and so ends up wrong by no more
 * than the quickest message took.
 */
export class AppClock {
  private offsetMs = 0;
  /** The viewer's time of day, less the app's. */
  private skewMs = 0;

  observe([leastOffsetMs, clock, wall]: ClockReading, now: EpochMs): void {
    // The clock that stamps events drifts from the time of day, and stands still while the machine sleeps.
    const behindMs = wall - clock;
    const mostOffsetMs = now - clock;
    if (behindMs + this.skewMs < leastOffsetMs - TOLERANCE_MS) this.skewMs = leastOffsetMs - behindMs;
    if (behindMs + this.skewMs > mostOffsetMs + TOLERANCE_MS) this.skewMs = mostOffsetMs - behindMs;
    if (Math.abs(behindMs + this.skewMs - this.offsetMs) > TOLERANCE_MS) this.offsetMs = behindMs + this.skewMs;
  }

  /** Nothing that has been reported can lie in the future. */
  aligned(at: EpochMs, now: EpochMs): EpochMs {
    return Math.max(0, Math.min(at + this.offsetMs, now + TOLERANCE_MS));
  }
}

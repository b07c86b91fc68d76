import type { ReadableLog } from '../page-log/log-reader';
import { type LensEvent, markAt } from '../protocol/events';
import type { Limits } from './limits';

/** The share of a limit that is left after trimming, so that trimming is rare. */
const TRIM_TO = 0.9;

interface Entry {
  event: LensEvent;
  chars: number;
}

/** The events of all apps as one log, which outlasts the apps. An event keeps the `seq` that its own log gave it. */
export class EventStore implements ReadableLog {
  readonly id = 'viewer';
  floor = 0;
  /** The position up to which someone has cleared the log. */
  cleared = 0;
  onAppend: (() => void) | undefined;

  private entries: Entry[] = [];
  private chars = 0;
  /** The events that were trimmed since the log was last cleared. */
  private lost = 0;
  /** Events up to this position have been read, and so keep their places. */
  private settled = 0;

  constructor(private readonly limits: Pick<Limits, 'events' | 'chars'>) {}

  get last(): number {
    return this.floor + this.entries.length;
  }

  /** `chars` is the length of the message that brought them. */
  append(events: readonly LensEvent[], chars = 0): void {
    for (const event of events) {
      this.entries.push({ event, chars: chars / events.length });
      this.chars += chars / events.length;
    }
    if (this.entries.length > this.limits.events || this.chars > this.limits.chars) this.trim();
    this.onAppend?.();
  }

  read(position: number): LensEvent {
    if (position > this.settled) this.settle();
    return (this.entries[position - this.floor - 1] as Entry).event;
  }

  /** Everything that is held, after a gap for what is not. */
  all(): LensEvent[] {
    this.settle();
    const events = this.entries.map(({ event }) => event);
    const gap = markAt(events[0]?.at ?? Date.now(), { type: 'gap', count: this.lost, reason: 'retention' });
    return this.lost ? [gap, ...events] : events;
  }

  /** Returns the events that it took out. */
  clear(through: number): LensEvent[] {
    this.cleared = Math.max(this.cleared, Math.min(through, this.last));
    if (this.cleared >= this.floor) this.lost = 0;
    return this.drop(Math.max(0, this.cleared - this.floor));
  }

  /** Each app's history arrives in one piece. What nobody has read yet can still be put in the order of time. */
  private settle(): void {
    const unread = this.entries.splice(Math.max(0, this.settled - this.floor));
    for (const entry of unread.sort((a, b) => a.event.at - b.event.at)) this.entries.push(entry);
    this.settled = this.last;
  }

  private trim(): void {
    const { entries, limits } = this;
    let count = 0;
    for (let { chars } = this; count < entries.length - 1; chars -= (entries[count++] as Entry).chars)
      if (entries.length - count <= limits.events * TRIM_TO && chars <= limits.chars * TRIM_TO) break;
    for (const event of this.drop(count)) this.lost += event.type === 'gap' ? event.count : event.seq ? 1 : 0;
    this.lost = Math.min(this.lost, Number.MAX_SAFE_INTEGER);
  }

  private drop(count: number): LensEvent[] {
    const dropped = this.entries.splice(0, count);
    this.floor += dropped.length;
    for (const { chars } of dropped) this.chars -= chars;
    return dropped.map(({ event }) => event);
  }
}

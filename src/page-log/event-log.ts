import { createClock, type Fact, type LensEvent } from '../protocol/events';

export interface LogLimits {
  maxEvents: number;
  /** Counted as one byte for each character of recorded text. */
  maxBytes: number;
}

export const DEFAULT_LIMITS: LogLimits = { maxEvents: 20_000, maxBytes: 32_000_000 };

/** A result's text, shared by every event that carries the same object, and so counted once. */
export interface Payload {
  text: string;
  uses: number;
}

export interface Attachments {
  payload?: Payload;
  /** Length of the texts that this event alone holds. */
  chars?: number;
  /** Formats the event's stack, if that is still possible. Called at most once, when the event is first read. */
  readStack?: (event: LensEvent) => string | undefined;
  /**
   * Fills in fields that cannot be read inside the app's call, and returns how much text that added. Called once: in
   * the next microtask, or when the log is read if that is sooner.
   */
  complete?: () => number;
}

interface Entry extends Attachments {
  event: LensEvent;
}

const BYTES_PER_EVENT = 200;

/** A numbered log that forgets its oldest events when it outgrows its limits. */
export class EventLog {
  /** The position of the newest event. */
  last = 0;
  /** The position just before the oldest event that is still held. */
  floor = 0;
  tick = 0;
  onAppend: (() => void) | undefined;
  readonly now = createClock();

  private entries: (Entry | undefined)[] = [];
  /** The position just before `entries[0]`. */
  private offset = 0;
  private bytes = 0;
  private ids = 0;
  private isTickEnding = false;
  /** The position of the oldest event that waits to be completed, or zero. */
  private firstIncomplete = 0;

  constructor(
    readonly id: string,
    public limits: LogLimits,
  ) {}

  nextId(): number {
    return ++this.ids;
  }

  append(fact: Fact, attachments: Attachments = {}): LensEvent {
    if (!this.isTickEnding) {
      this.isTickEnding = true;
      Promise.resolve().then(this.endTick);
    }
    const event = fact as LensEvent;
    event.seq = ++this.last;
    event.at = this.now();
    event.tick = this.tick;
    const { payload, chars, readStack, complete } = attachments;
    this.entries.push({ event, payload, chars, readStack, complete });
    if (complete) this.firstIncomplete ||= event.seq;
    this.bytes += BYTES_PER_EVENT + (chars ?? 0) + (payload && !payload.uses++ ? payload.text.length : 0);
    this.trim();
    this.onAppend?.();
    return event;
  }

  /** `seq` must lie above `floor`, and not above `last`. */
  read(seq: number): LensEvent {
    const entry = this.entries[seq - this.offset - 1] as Entry;
    this.complete(entry);
    if (entry.readStack) {
      (entry.event as { stack?: string }).stack = entry.readStack(entry.event);
      entry.readStack = undefined;
    }
    return entry.event;
  }

  forgetThrough(seq: number): void {
    while (this.floor < Math.min(seq, this.last)) this.evict();
  }

  private endTick = (): void => {
    this.tick++;
    this.isTickEnding = false;
    const first = this.firstIncomplete;
    this.firstIncomplete = 0;
    for (let seq = first; first && seq <= this.last; seq++) {
      if (seq > this.floor) this.complete(this.entries[seq - this.offset - 1] as Entry);
      this.trim();
    }
  };

  private complete(entry: Entry): void {
    const { complete } = entry;
    if (!complete) return;
    entry.complete = undefined;
    const added = complete();
    entry.chars = (entry.chars ?? 0) + added;
    this.bytes += added;
  }

  private trim(): void {
    const { maxEvents, maxBytes } = this.limits;
    while (this.last - this.floor > 1 && (this.last - this.floor > maxEvents || this.bytes > maxBytes)) this.evict();
  }

  private evict(): void {
    const index = this.floor++ - this.offset;
    const { payload, chars } = this.entries[index] as Entry;
    this.entries[index] = undefined;
    this.bytes -= BYTES_PER_EVENT + (chars ?? 0) + (payload && !--payload.uses ? payload.text.length : 0);
    if (index * 2 > this.entries.length) {
      this.entries = this.entries.slice(index + 1);
      this.offset = this.floor;
    }
  }
}

import type { Payload } from '../page-log/event-log';
import { type Contents, END_OF_FIELDS } from '../protocol/encode-value';
import type { EpochMs } from '../protocol/events';
import { isObject } from '../protocol/is-object';
import type { Snapshots } from './snapshots';

interface Known {
  payload: Payload;
  /**
   * Kept while the data is on its way to the app, and once it has been handed out again. Most data never is, and would
   * outlive its use for being in this list. Empty if the data is not plain JSON, which is checked by encoding it again.
   */
  contents?: Contents;
  /** What it was when the app last got it. */
  delivered?: Payload;
}

export interface Delivery {
  payload?: Payload;
  changedInPlace?: true;
}

/**
 * Objects that are handed out again are compared in full for as long as an allowance lasts, counted in keys and values.
 * It grows back with time, which holds the work to about a hundredth of the thread's. Past it, only the start is compared.
 */
const MAX_ALLOWANCE = 1_000_000;
const ALLOWANCE_PER_MS = 2000;
const ALWAYS_COMPARED = 64;

/** Returns the position in `contents` after `value`, or -1 if they differ. Whatever lies past `limit` counts as equal. */
function compare(value: object, contents: Contents, from: number, limit: number): number {
  let at = from;
  if (Array.isArray(value)) {
    if (contents[at++] !== value.length) return -1;
    for (let index = 0; index < value.length; index++) {
      const item: unknown = value[index];
      if (contents[at++] !== item) return -1;
      if (typeof item === 'object' && item !== null) at = compare(item, contents, at, limit);
      if (at < 0 || at > limit) return at;
    }
    return at;
  }
  for (const key in value) {
    const field = (value as Record<string, unknown>)[key];
    if (contents[at++] !== key || contents[at++] !== field) return -1;
    if (typeof field === 'object' && field !== null) at = compare(field, contents, at, limit);
    if (at < 0 || at > limit) return at;
  }
  return contents[at] === END_OF_FIELDS ? at + 1 : -1;
}

/**
 * The text of each result's data. One object passes several times: on the debug bus, to the app, and again at each cache
 * hit. An exchange or the app may have edited it in place meanwhile, and comparing it is cheaper than encoding it again.
 */
export class ResultTexts {
  private readonly known = new WeakMap<object, Known>();
  /** The newest data that has not reached the app yet. */
  private travelling: Known | undefined;
  private allowance = MAX_ALLOWANCE;
  private grownAt: EpochMs = 0;

  constructor(
    private readonly snapshots: Snapshots,
    private readonly now: () => EpochMs,
  ) {}

  /** For data that an exchange reports on its way. */
  glimpse(data: unknown): Payload | undefined {
    return isObject(data) ? this.current(data, false).payload : this.unshared(data);
  }

  /** For data that is reaching the app. The first time that it does, it is always compared in full. */
  deliver(data: unknown): Delivery {
    if (!isObject(data)) return { payload: this.unshared(data) };
    const known = this.current(data, true);
    const { payload, delivered = payload } = known;
    if (!known.delivered) known.contents = undefined;
    known.delivered = payload;
    return { payload, changedInPlace: delivered !== payload || undefined };
  }

  private unshared(data: unknown): Payload | undefined {
    return data === undefined ? undefined : { text: this.snapshots.value(data), uses: 0 };
  }

  private current(data: object, isDelivery: boolean): Known {
    const known = this.known.get(data);
    if (known && this.seemsUnchanged(data, known, isDelivery && !known.delivered)) return known;
    const fresh: Known = known ?? { payload: { text: '', uses: 0 } };
    const onContents = (contents: Contents): void => {
      fresh.contents = contents;
    };
    fresh.contents = [];
    const text = this.snapshots.value(data, isDelivery && !fresh.delivered ? undefined : { onContents });
    if (text !== fresh.payload.text) fresh.payload = { text, uses: 0 };
    if (!known) {
      this.known.set(data, fresh);
      if (this.travelling && !this.travelling.delivered) this.travelling.contents = undefined;
      this.travelling = fresh;
    }
    return fresh;
  }

  private seemsUnchanged(data: object, { contents, payload }: Known, mustBeSure: boolean): boolean {
    if (!contents) return false;
    const size = contents.length;
    // Encoding a character of such data costs about as much as comparing four values.
    const isInFull = mustBeSure || this.spend(size || payload.text.length * 4);
    if (!size) return !isInFull;
    try {
      return compare(data, contents, 0, isInFull ? size : ALWAYS_COMPARED) >= 0;
    } catch {
      // A getter threw. The encoder shows which.
      return false;
    }
  }

  private spend(cost: number): boolean {
    if (this.allowance < cost) {
      const now = this.now();
      this.allowance = Math.min(MAX_ALLOWANCE, this.allowance + Math.max(0, now - this.grownAt) * ALLOWANCE_PER_MS);
      this.grownAt = now;
    }
    if (this.allowance <= 0) return false;
    this.allowance -= cost;
    return true;
  }
}

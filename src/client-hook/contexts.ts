import { encodeCut, encodeValue, wasCut } from '../protocol/encode-value';
import type { EncodedValue } from '../protocol/events';
import { isObject } from '../protocol/is-object';
import type { Snapshots } from './snapshots';

type Fields = Record<string, unknown>;

const MAX_FIELD_CHARS = 10_000;
const TOO_LARGE = /* @__PURE__ */ encodeCut('too large to record with each operation');

/**
 * Records operations' contexts. A context is urql's own object, but the objects in it are the app's: urql reads none of
 * them, and they may be reactive, or as large as the app's whole state.
 */
export class Contexts {
  private readonly tooLarge = new WeakSet<object>();
  /** The keys and values of the last context that held no object. */
  private flatFields: unknown[] = [];
  private flatText: EncodedValue | undefined;
  private lastText = '';

  constructor(private readonly snapshots: Snapshots) {}

  /** Most of a client's operations have one context. This looks at its top level only, so it is safe in an effect. */
  textIfUnchanged(context: Fields): EncodedValue | undefined {
    const known = this.flatFields;
    let index = 0;
    for (const key in context) if (known[index++] !== key || known[index++] !== context[key]) return undefined;
    return index === known.length ? this.flatText : undefined;
  }

  /** Must not be called inside the app's call. */
  encode(context: Fields): EncodedValue {
    const known = this.textIfUnchanged(context);
    if (known) return known;
    const entries = Object.entries(context);
    const parts = entries.flatMap(([key, value]) =>
      value === undefined ? [] : `${JSON.stringify(key)}:${this.field(value)}`,
    );
    const text = this.snapshots.redacted(`{${parts}}`);
    // Equal texts share one string, and so its memory.
    if (text !== this.lastText) this.lastText = text;
    if (!entries.some(([, value]) => isObject(value))) {
      this.flatFields = entries.flat();
      this.flatText = this.lastText;
    }
    return this.lastText;
  }

  private field(value: unknown): EncodedValue {
    if (isObject(value) && this.tooLarge.has(value)) return TOO_LARGE;
    const text = encodeValue(value, Math.min(MAX_FIELD_CHARS, this.snapshots.maxChars));
    if (!isObject(value) || !wasCut(text)) return text;
    this.tooLarge.add(value);
    return TOO_LARGE;
  }
}

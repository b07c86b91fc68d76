import type { DebugEvent, Operation, OperationResult } from '@urql/core';
import type { Payload } from '../page-log/event-log';
import { encodeValue, MAX_VALUE_CHARS } from '../protocol/encode-value';
import type { EncodedValue } from '../protocol/events';
import { isObject } from '../protocol/is-object';
import { createMasker, matchesAny } from '../protocol/mask';
import type { ClientOptions } from './options';

type ResultParts = Partial<Pick<OperationResult, 'data' | 'error' | 'extensions' | 'hasNext'>>;

const isResult = (value: unknown): value is OperationResult =>
  isObject(value) && isObject(value.operation) && 'data' in value;

export const cacheOutcomeOf = (operation: Operation | undefined): string | undefined =>
  operation?.context?.meta?.cacheOutcome;

/** Turns the app's values into text, as they are at that moment, with the client's limits and redaction. */
export class Snapshots {
  readonly mask: ((text: string) => string) | undefined;

  private readonly maskValue: ((encoded: EncodedValue) => EncodedValue) | undefined;
  private readonly maxChars: number;
  private readonly payloads = new WeakMap<object, Payload>();
  private readonly requests = new WeakMap<object, EncodedValue>();
  private readonly documents = new WeakMap<object, string>();
  private lastContext: [fields: unknown[][], text: EncodedValue] = [[], ''];

  constructor({ redact, limits }: ClientOptions) {
    const masker = redact?.length ? createMasker(matchesAny(redact)) : undefined;
    this.mask = masker?.text;
    this.maskValue = masker?.value;
    this.maxChars = Math.min(limits?.maxValueBytes ?? MAX_VALUE_CHARS, MAX_VALUE_CHARS);
  }

  value(value: unknown): EncodedValue {
    const encoded = encodeValue(value, this.maxChars);
    return this.maskValue ? this.maskValue(encoded) : encoded;
  }

  optional(value: unknown): EncodedValue | undefined {
    return value === undefined ? undefined : this.value(value);
  }

  text(value: unknown): string {
    const text = String(value ?? '').slice(0, this.maxChars);
    return this.mask ? this.mask(text) : text;
  }

  /** A cache hands out one object many times. It is encoded the first time only. */
  payload(data: unknown): Payload | undefined {
    if (data === undefined) return undefined;
    if (!isObject(data)) return { text: this.value(data), uses: 0 };
    let payload = this.payloads.get(data);
    if (!payload) {
      payload = { text: this.value(data), uses: 0 };
      this.payloads.set(data, payload);
    }
    return payload;
  }

  /** urql leaves the printed text on every document that it keys. */
  document({ query }: Operation): string {
    let text = this.documents.get(query);
    if (text === undefined) {
      text = this.text(query.loc?.source?.body);
      this.documents.set(query, text);
    }
    return text;
  }

  /** Most of a client's operations have one context. If nothing in it can have changed, its text is reused. */
  context({ context }: Operation): EncodedValue {
    try {
      const fields = Object.entries(context).filter(([, value]) => value !== undefined);
      const [known, text] = this.lastContext;
      const isSame = (field: unknown[], index: number): boolean =>
        field[0] === known[index]?.[0] && field[1] === known[index]?.[1] && !isObject(field[1]);
      if (text && fields.length === known.length && fields.every(isSame)) return text;
      this.lastContext = [fields, this.value(Object.fromEntries(fields))];
      return this.lastContext[1];
    } catch {
      return this.value(context);
    }
  }

  /** Parts a debug event's data into the result inside it, if there is one, and the rest. */
  debugData({ type, data }: DebugEvent): { detail?: EncodedValue; result?: ResultParts } {
    try {
      if (isObject(data) && isObject(data.fetchOptions) && /^fetch(Request|Success|Error)$/.test(type)) {
        const { value, ...request } = data;
        const detail = (type !== 'fetchRequest' && this.requests.get(data.fetchOptions)) || this.value(request);
        this.requests.set(data.fetchOptions, detail);
        return { detail, result: (type === 'fetchError' ? { error: value } : value) as ResultParts | undefined };
      }
      const field = isObject(data) && ['value', 'response'].find((name) => isResult(data[name]));
      if (field) {
        const { [field]: result, ...rest } = data as Record<string, unknown>;
        return { detail: Object.keys(rest).length ? this.value(rest) : undefined, result: result as ResultParts };
      }
    } catch {
      // A getter threw. The encoder shows which.
    }
    return { detail: this.optional(data) };
  }
}

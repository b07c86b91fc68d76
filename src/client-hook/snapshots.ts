import type { Operation } from '@urql/core';
import { type EncodeOptions, encodeValue, MAX_VALUE_CHARS } from '../protocol/encode-value';
import type { EncodedValue } from '../protocol/events';
import type { ClientOptions } from './options';
import { createRedaction, type Redaction } from './redaction';

export const cacheOutcomeOf = (operation: Operation | undefined): string | undefined =>
  operation?.context?.meta?.cacheOutcome;

/** Turns the app's values into text, as they are at that moment, with the client's limits and redaction. */
export class Snapshots {
  readonly redaction: Redaction | undefined;
  readonly mask: ((text: string) => string) | undefined;
  readonly maxChars: number;

  constructor({ redact, limits }: ClientOptions) {
    this.redaction = redact?.length ? createRedaction(redact) : undefined;
    this.mask = this.redaction?.text;
    this.maxChars = Math.min(limits?.maxValueBytes ?? MAX_VALUE_CHARS, MAX_VALUE_CHARS);
  }

  value(value: unknown, options?: EncodeOptions): EncodedValue {
    return this.redacted(encodeValue(value, this.maxChars, options));
  }

  redacted(encoded: EncodedValue): EncodedValue {
    return this.redaction ? this.redaction.value(encoded) : encoded;
  }

  optional(value: unknown): EncodedValue | undefined {
    return value === undefined ? undefined : this.value(value);
  }

  text(value: unknown): string {
    const text = String(value ?? '').slice(0, this.maxChars);
    return this.mask ? this.mask(text) : text;
  }
}

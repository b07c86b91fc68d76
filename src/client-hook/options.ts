import type { NameRule } from '../protocol/mask';

export interface Limits {
  /** Events that the log holds. Default: 20,000. */
  maxEvents?: number;
  /** Recorded text that the log holds. Default: 32,000,000. */
  maxBytes?: number;
  /** The size at which one value is cut. Default and ceiling: 8,000,000. */
  maxValueBytes?: number;
}

export interface ClientOptions {
  /** Names the client in the panel and in recordings. */
  name?: string;
  /** Names of fields, headers and URL parameters to mask. A string matches a whole name in any case. */
  redact?: readonly NameRule[];
  limits?: Limits;
}

/** Leaves out limits that are not positive numbers, and says so. */
export function validLimits(limits: Limits = {}): Limits {
  return Object.fromEntries(
    Object.entries(limits).filter(([name, limit]) => {
      const isValid = typeof limit === 'number' && limit >= 1;
      if (!isValid && limit !== undefined)
        console.warn(`urql-lens: limits.${name} must be a positive number. Ignored.`);
      return isValid;
    }),
  );
}

import { isObject } from '../protocol/is-object';

/** The object behind one of Vue's reactive proxies. An effect that reads it does not come to depend on it. */
export const unobserved = (value: unknown): unknown => (isObject(value) && value.__v_raw) || value;

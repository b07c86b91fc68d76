import type { OperationResult } from '@urql/core';
import { isObject } from '../protocol/is-object';

type Fields = Record<string, unknown>;
type ResultParts = Partial<Pick<OperationResult, 'data' | 'error' | 'extensions' | 'hasNext'>>;

/** What `fetchExchange` says of a request: its `url`, and the second argument of `fetch`. */
export type AnnouncedRequest = Fields & { fetchOptions: Fields };

const isResult = (value: unknown): value is OperationResult =>
  isObject(value) && isObject(value.operation) && 'data' in value;

/** Parts a debug event's data into the result inside it, if there is one, and a request or whatever else is left. */
export function splitDebugData(
  type: string,
  data: unknown,
): { rest?: unknown; request?: AnnouncedRequest; result?: ResultParts } {
  if (!isObject(data)) return { rest: data };
  if (isObject(data.fetchOptions) && /^fetch(Request|Success|Error)$/.test(type)) {
    const { value, ...request } = data;
    const result = (type === 'fetchError' ? { error: value } : value) as ResultParts | undefined;
    return { request: request as AnnouncedRequest, result };
  }
  const field = isResult(data.value) ? 'value' : isResult(data.response) && 'response';
  if (!field) return { rest: data };
  let rest: Fields | undefined;
  for (const key of Object.keys(data)) {
    if (key === field) continue;
    rest ??= {};
    rest[key] = data[key];
  }
  return { rest, result: data[field] as ResultParts };
}

/** `fetch` makes a string of each header's value, whatever it is. The `signal` is urql's own, and says nothing. */
export function asFetchTakesIt({
  fetchOptions: { signal: _, ...options },
  ...request
}: AnnouncedRequest): AnnouncedRequest {
  const { headers } = options;
  if (isObject(headers) && !('forEach' in headers)) {
    options.headers = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, String(value)]));
  }
  return { ...request, fetchOptions: options };
}

/** A response's headers, asked for by their methods, since a ponyfill's fields are its internals. */
export function headersOf(headers: Partial<Headers> | undefined): Fields {
  const found: Fields = Object.create(null);
  if (typeof headers?.forEach === 'function') {
    headers.forEach((value, name) => {
      found[name] = name in found ? [found[name], value].flat() : value;
    });
  } else if (typeof headers?.get === 'function') {
    // The smallest ponyfills can only be asked by name.
    for (const name of Array.from(headers.keys?.() ?? ['content-type'])) {
      const value = headers.get(name);
      if (typeof value === 'string') found[name] = value;
    }
  } else Object.assign(found, headers);
  return found;
}

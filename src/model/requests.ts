import { decodeValue } from '../protocol/decode-value';
import { recordOf } from './entities/store-events';
import type { Request } from './types';

export const detailOf = ({ detail }: Request): Record<string, unknown> => recordOf(decodeValue(detail));

/** The headers that urql announced, by their lower-case names. */
export function headersOf(request: Request): Map<string, unknown> {
  const headers = recordOf(recordOf(detailOf(request).fetchOptions).headers);
  return new Map(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

/** The text that carries the query and its variables: the body of a POST, or the address of a GET. */
export function payloadOf(request: Request): string {
  const { url, fetchOptions } = detailOf(request);
  const { body } = recordOf(fetchOptions);
  if (typeof body === 'string') return body;
  try {
    return decodeURIComponent(String(url).replaceAll('+', ' '));
  } catch {
    return '';
  }
}

import { classNameOf, decodeValue, isRecord } from '../../protocol/decode-value';
import type { EncodedValue } from '../../protocol/events';

export type Header = [name: string, value: string];

export interface HttpRequest {
  url: string;
  method: string;
  headers: Header[];
  body?: string;
  /** The parts of a multipart body. A file's contents are not recorded, only its name. */
  form?: [name: string, value: string | { fileName: string }][];
}

const textOr = (value: unknown, fallback: string): string => (typeof value === 'string' ? value : fallback);

export function headersIn(headers: unknown): Header[] {
  const entries = isRecord(headers) ? Object.entries(headers) : [];
  return entries.flatMap(([name, value]) =>
    [value].flat().flatMap((item): Header[] => (typeof item === 'object' && item ? [] : [[name, String(item)]])),
  );
}

/** Reads the `url` and `fetchOptions` of a `fetchRequest` event, whatever a custom exchange put there. */
export function readRequest(detail: EncodedValue | undefined): HttpRequest {
  const decoded = decodeValue(detail);
  const { url, fetchOptions } = isRecord(decoded) ? decoded : ({} as Record<string, unknown>);
  const { method, headers, body } = isRecord(fetchOptions) ? fetchOptions : ({} as Record<string, unknown>);
  const request: HttpRequest = { url: textOr(url, ''), method: textOr(method, 'GET'), headers: headersIn(headers) };
  if (typeof body === 'string') request.body = body;
  else if (isRecord(body) && classNameOf(body) === 'FormData') {
    const parts = Object.entries(body).map(([name, part]): NonNullable<HttpRequest['form']>[number] => [
      name,
      isRecord(part) ? { fileName: textOr(part.name, 'blob') } : textOr(part, ''),
    ]);
    // Decoding moved the numbered files to the front, where servers refuse them.
    request.form = parts.sort(([, a], [, b]) => Number(typeof a === 'object') - Number(typeof b === 'object'));
  }
  return request;
}

import { classNameOf, decodeValue, isRecord, Placeholder } from '../../protocol/decode-value';
import type { EncodedValue } from '../../protocol/events';

export type Header = [name: string, value: string];

/** A file's contents are not recorded. */
export interface Upload {
  fileName: string;
  type: string;
}

export type FormPart = [name: string, value: string | Upload];

export interface HttpRequest {
  url: string;
  method: string;
  headers: Header[];
  body?: string;
  /** The parts of a multipart body. */
  form?: FormPart[];
  /** The body was cut at a limit, or is of a kind that is not recorded. */
  lacksBody?: boolean;
}

const textOr = (value: unknown, fallback: string): string => (typeof value === 'string' ? value : fallback);

/** A response's headers. One that came several times has a line for each. */
export function headersIn(headers: unknown): Header[] {
  // An older package recorded a ponyfill's `Headers` by its fields, of which `map` holds the headers.
  const fields = isRecord(headers) && isRecord(headers.map) ? headers.map : headers;
  return Object.entries(isRecord(fields) ? fields : {}).flatMap(([name, value]) =>
    [value].flat().flatMap((item): Header[] => (typeof item === 'object' && item ? [] : [[name, String(item)]])),
  );
}

/** As `String` gives it, without calling a `toString` that is only recorded data. */
function headerText(value: unknown): string {
  if (Array.isArray(value)) return value.map((item) => (item == null ? '' : headerText(item))).join(',');
  if (value instanceof Placeholder) return value.text;
  if (!isRecord(value)) return String(value);
  return classNameOf(value) === 'URL' ? textOr(value.text, '') : '[object Object]';
}

/** As `fetch` makes them: any value becomes text, is trimmed, and joins others of the same name. */
function requestHeaders(headers: unknown): Header[] {
  const entries = Array.isArray(headers)
    ? headers.filter(Array.isArray)
    : Object.entries(isRecord(headers) ? headers : {});
  const byName = new Map<string, Header>();
  for (const [given, value] of entries) {
    const name = headerText(given);
    const text = headerText(value).replace(/^[\t\n\r ]+|(?<![\t\n\r ])[\t\n\r ]+$/g, '');
    const earlier = byName.get(name.toLowerCase());
    byName.set(name.toLowerCase(), earlier ? [earlier[0], `${earlier[1]}, ${text}`] : [name, text]);
  }
  return [...byName.values()];
}

const membersOf = (body: Record<string, unknown>): [string, unknown][] =>
  Object.entries(body).flatMap(([name, parts]) => [parts].flat().map((part): [string, unknown] => [name, part]));

function readBody(body: unknown): Pick<HttpRequest, 'body' | 'form' | 'lacksBody'> {
  if (body == null) return {};
  if (typeof body === 'string') return { body };
  if (body instanceof Placeholder) return { body: body.text, lacksBody: true };
  if (!isRecord(body) || classNameOf(body) !== 'FormData') return { lacksBody: true };
  const members = membersOf(body);
  const form = members.map(
    ([name, part]): FormPart => [
      name,
      isRecord(part) ? { fileName: textOr(part.name, 'blob'), type: textOr(part.type, '') } : headerText(part),
    ],
  );
  // Decoding moved the numbered files to the front, where servers refuse them.
  form.sort(([, a], [, b]) => Number(typeof a === 'object') - Number(typeof b === 'object'));
  return { form, lacksBody: members.some(([, part]) => part instanceof Placeholder) };
}

/** Reads the `url` and `fetchOptions` of a `fetchRequest` event, whatever a custom exchange put there. */
export function readRequest(detail: EncodedValue | undefined): HttpRequest {
  const decoded = decodeValue(detail);
  const { url, fetchOptions } = isRecord(decoded) ? decoded : ({} as Record<string, unknown>);
  const { method, headers, body } = isRecord(fetchOptions) ? fetchOptions : ({} as Record<string, unknown>);
  return {
    url: textOr(isRecord(url) ? url.text : url, ''),
    method: textOr(method, 'GET'),
    headers: requestHeaders(headers),
    ...readBody(body),
  };
}

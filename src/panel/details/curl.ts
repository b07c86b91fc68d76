import type { HttpRequest } from './http-request';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what must not reach a terminal as they are.
const CONTROL = /[\u0000-\u001f\u007f-\u009f]/;

/** One word for bash or zsh, whatever the text holds. */
function quote(text: string): string {
  if (!CONTROL.test(text)) return `'${text.replaceAll("'", "'\\''")}'`;
  const escapeByte = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;
  const needsEscape = new RegExp(`[\\\\'!]|${CONTROL.source}`, 'g');
  return `$'${text.replaceAll('\0', '').replace(needsEscape, (char) => [...new TextEncoder().encode(char)].map(escapeByte).join(''))}'`;
}

function absolute(url: string, pageUrl: string | undefined): string {
  return URL.canParse(url, pageUrl) ? new URL(url, pageUrl).href : url;
}

/**
 * Nothing from the page may become an option, or make curl read a file: a value that starts with `@` does that
 * after `-H`, `-d` or `-F`. A file to upload is named without its folders, for the user to put in place.
 */
export function toCurl({ url, method, headers, body, form = [] }: HttpRequest, pageUrl?: string): string {
  const words = [`curl --globoff --proto '=http,https' --url ${quote(absolute(url, pageUrl))}`];
  if (method !== (body === undefined && !form.length ? 'GET' : 'POST')) words.push(`-X ${quote(method)}`);
  for (const [name, value] of headers) {
    if (/^[\w!#$%&'*+.^`|~-]+$/.test(name))
      words.push(`-H ${quote(value ? `${name}: ${value.replace(/[\r\n]/g, ' ')}` : `${name};`)}`);
  }
  if (body !== undefined) words.push(`--data-raw ${quote(body)}`);
  for (const [name, part] of form) {
    const field = name.replace(/[^\w.[\]-]/g, '_');
    if (typeof part === 'string') words.push(`--form-string ${quote(`${field}=${part}`)}`);
    else words.push(`-F ${quote(`${field}=@./upload/${part.fileName.replace(/^\.+|[^\w.-]/g, '_')}`)}`);
  }
  return words.join(' \\\n  ');
}

import type { FormPart, Header, HttpRequest, Upload } from './http-request';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what must not reach a terminal as they are.
const CONTROL = /[\u0000-\u001f\u007f-\u009f]/;
const LATIN_1 = /[\u0080-\u00ff]/;

/** Linux refuses an argument of over 128 kB, and a character takes up to three bytes. */
const MAX_ARGUMENT_CHARS = 30_000;

/** One word for bash or zsh, whatever the text holds. */
function quote(text: string, isLatin1: boolean = false): string {
  const special = isLatin1 ? `${CONTROL.source}|${LATIN_1.source}` : CONTROL.source;
  if (!new RegExp(special).test(text)) return `'${text.replaceAll("'", "'\\''")}'`;
  const bytesOf = (char: string): number[] => (isLatin1 ? [char.charCodeAt(0)] : [...new TextEncoder().encode(char)]);
  const escaped = text.replaceAll('\0', '').replace(new RegExp(`[\\\\'!]|${special}`, 'g'), (char) =>
    bytesOf(char)
      .map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`)
      .join(''),
  );
  return `$'${escaped}'`;
}

/** One word inside the value of `-F`, where `;` and `,` would otherwise start another setting or file. */
const quoteForCurl = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

function absolute(url: string, pageUrl: string | undefined): string {
  return URL.canParse(url, pageUrl) ? new URL(url, pageUrl).href : url;
}

/** `fetch` sends each character of a header as one byte. */
function headerOption([name, value]: Header): string[] {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) return [];
  return [`-H ${quote(value ? `${name}: ${value.replace(/[\r\n]/g, ' ')}` : `${name};`, true)}`];
}

function uploadSettings({ fileName, type }: Upload): string {
  const mime = type.replace(/[^ -~]/g, '') || 'application/octet-stream';
  const typeSetting = /^[\w.+-]+\/[\w.+-]+$/.test(mime)
    ? `type=${mime}`
    : `headers=${quoteForCurl(`Content-Type: ${mime}`)}`;
  return `;filename=${quoteForCurl(fileName)};${typeSetting}`;
}

function formOptions(form: FormPart[], piped: FormPart | undefined): string[] {
  const taken = new Set<string>();
  return form.map((entry, index) => {
    const [name, part] = entry;
    const field = name.replace(/[^\w.[\]-]/g, '_');
    if (entry === piped) return `-F ${quote(`${field}=<-`)}`;
    if (typeof part === 'string') return `--form-string ${quote(`${field}=${part}`)}`;
    let local = part.fileName.replace(/^\.+|[^\w.-]/g, '_') || '_';
    while (taken.has(local)) local = `${index}-${local}`;
    taken.add(local);
    return `-F ${quote(`${field}=@./upload/${local}${uploadSettings(part)}`)}`;
  });
}

const isLong = (part: unknown): part is string => typeof part === 'string' && part.length > MAX_ARGUMENT_CHARS;

/**
 * Nothing from the page may become an option, or make curl read a file: a value that starts with `@` does that
 * after `-H`, `-d` or `-F`. A file to upload is read from `./upload`, for the user to put in place.
 * A long body comes through a pipe, from the shell's own `printf`, which has no limit on its arguments.
 */
export function toCurl({ url, method, headers, body, form = [] }: HttpRequest, pageUrl?: string): string {
  const words = [`curl --globoff --proto '=http,https' --url ${quote(absolute(url, pageUrl))}`];
  if (method !== (body === undefined && !form.length ? 'GET' : 'POST')) words.push(`-X ${quote(method)}`);
  words.push(...headers.flatMap(headerOption));
  if (body !== undefined) words.push(isLong(body) ? '--data-binary @-' : `--data-raw ${quote(body)}`);
  const longPart = form.find(([, part]) => isLong(part));
  words.push(...formOptions(form, longPart));
  const piped = [body, longPart?.[1]].find(isLong);
  return (piped ? `printf %s ${quote(piped)} |\n` : '') + words.join(' \\\n  ');
}

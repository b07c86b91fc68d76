import { TAG } from './encode-value';
import type { EncodedValue } from './events';

export const MASKED = '[masked]';

/** Field, header and parameter names. A string matches a whole name in any case. */
export type NameRule = string | RegExp;

/** The names that a value stands under, outermost first. */
export type Path = readonly string[];

/** Stands in a path before the name of a URL's parameter. */
export const IN_URL = '?';

/** A plain function hides all that stands under a name. The credential rules look at the values too. */
export interface IsSecret {
  (name: string): boolean;
  /** Decides in place of the names alone. */
  at?(path: Path, value: string | number): boolean;
  /** Passes each secret that it can recognise inside a text through `hide`. */
  scan?(path: Path, text: string, hide: (secret: string) => string): string;
}

/** Sees every string: `isSecret` says whether it is one. Returns what to keep. */
export type MaskString = (text: string, isSecret: boolean, path: Path) => string;

export const matchesAny =
  (rules: readonly NameRule[]): IsSecret =>
  (name) =>
    // `search` ignores `lastIndex`, which `test` would carry over on a global pattern.
    rules.some((rule) =>
      typeof rule === 'string' ? rule.toLowerCase() === name.toLowerCase() : name.search(rule) >= 0,
    );

/** Headers and maps come as `[name, value]` or `{ name, value }`. Gives the name, if `key` is that of such a value. */
export function pairedName(container: object, key: string | number): string | undefined {
  const pair = container as Record<string, unknown>;
  const name = key === 'value' ? (pair.name ?? pair.key) : key === 1 && pair.length === 2 && pair[0];
  return typeof name === 'string' && /^[\w-]+$/.test(name) ? name : undefined;
}

const hideSecrets: MaskString = (text, isSecret) => (isSecret ? MASKED : text);

/** Beyond any value that the encoder writes, and far short of the call stack. */
const MAX_DEPTH = 400;

/** A string may lack its closing quote, as in a text that was cut. */
const LITERAL = /"""[\s\S]*?"""|"[^"\\]*(?:\\.[^"\\]*)*"?|'[^'\n]*'|\b\d+(?=\s*[,)}\]]|\s+[\w"])/g;

/** `name: literal` or `$name: Type = literal`, as documents and messages have them, and the brackets around those. */
const NAMED = new RegExp(
  `\\b([\\w-]{1,200})(["']?\\s*[:=]\\s*(?:[\\w![\\]]+\\s*=\\s*)?)(${LITERAL.source}|\\[[^[\\]{]*]|[[{])|[[\\]{}]`,
  'g',
);

export interface Masker {
  /** Masks free text: a URL, a JSON body, a GraphQL document, a message. */
  text(text: string): string;
  value(encoded: EncodedValue): EncodedValue;
}

/** `base` is the path of whatever the masker is given. */
export function createMasker(isSecret: IsSecret, maskString: MaskString = hideSecrets, base: Path = []): Masker {
  let path: string[] = [];

  const hide = (text: string): string => text && maskString(text, true, path);
  const hides = (value: string | number, secret: boolean): boolean => isSecret.at?.(path, value) ?? secret;

  /** `secret` says whether a plain rule has matched a name on the way. */
  const maskUnder = (names: (string | undefined)[], value: unknown, secret: boolean, depth: number): unknown => {
    const { length } = path;
    let isNamed = secret;
    for (const name of names) {
      if (!name) continue;
      path.push(name);
      isNamed ||= !isSecret.at && isSecret(name);
    }
    const masked = maskTree(value, isNamed, depth + 1);
    path.length = length;
    return masked;
  };

  const maskJson = (json: string, depth: number): string => {
    const after = JSON.stringify(maskTree(JSON.parse(json), false, depth + 1));
    // Text with nothing to mask keeps its own layout.
    return after === json || after === JSON.stringify(JSON.parse(json)) ? json : after;
  };

  const maskLiterals = (text: string, depth: number): string => {
    const open: string[] = [];
    return text.replace(NAMED, (whole, name = '', between, given = whole, offset = 0) => {
      if (/^[\]}]/.test(given)) open.pop();
      else if (/^[[{]$/.test(given)) open.push(name);
      else {
        // A variable's default is judged as a value of that variable would be.
        const parents = text[offset - 1] === '$' ? ['variables'] : open.slice(-20);
        const maskLiteral = (literal: string): string => {
          const value = attempt(() => JSON.parse(literal), literal.replace(/^("""|'|")|("""|'|")$/g, ''));
          const masked = maskUnder([...parents, name], value, false, depth);
          return masked === value ? literal : JSON.stringify(masked);
        };
        return (
          name +
          between +
          (given[0] === '[' ? maskLiterals(given, depth + 1).replace(LITERAL, maskLiteral) : maskLiteral(given))
        );
      }
      return whole;
    });
  };

  const maskText = (text: string, depth: number): string => {
    // An anonymous query starts with a brace too.
    const json = /^\s*[[{]/.test(text) && attempt(() => maskJson(text, depth), '');
    if (json) return json;
    const masked = /[:=]/.test(text)
      ? maskLiterals(text, depth)
          .replace(/(^|[?&#;\s])([\w.%[\]-]{1,200})=([^&#\s"]*)/g, (whole, lead, name, encoded) => {
            const value = attempt(() => decodeURIComponent(encoded.replace(/\+/g, ' ')), encoded);
            // Each level reads the whole rest again, so few of them are allowed.
            const kept = maskUnder([IN_URL, name], value, false, depth + 20) as string;
            return kept === value ? whole : `${lead}${name}=${attempt(() => encodeURIComponent(kept), kept)}`;
          })
          .replace(/(:\/\/[^\s/:@]*:)([^\s/@]+)@/g, (_, lead, password) => `${lead}${hide(password)}@`)
      : text;
    return maskString(isSecret.scan?.(path, masked, hide) ?? masked, false, path);
  };

  const maskTree = (value: unknown, secret: boolean, depth: number): unknown => {
    if (depth > MAX_DEPTH) return MASKED;
    if (typeof value === 'string') return hides(value, secret) ? hide(value) : maskText(value, depth);
    if (typeof value === 'number') return hides(value, secret) ? hide(`${value}`) : value;
    if (typeof value !== 'object' || !value) return value;
    if (Array.isArray(value))
      return value.map((item, index) => maskUnder([pairedName(value, index)], item, secret, depth));
    const fields = value as Record<string, unknown>;
    const type = fields[TAG];
    if ((type === 'bigint' || type === 'date') && hides(`${fields.text}`, secret)) return hide(`${fields.text}`);
    for (const key of Object.keys(fields)) {
      if (key === '__typename' || key === TAG || (type && key === 'text')) continue;
      const names = type && key === 'value' ? [] : [pairedName(fields, key), key];
      fields[key] = maskUnder(names, fields[key], secret, depth);
    }
    return fields;
  };

  const from = (work: () => unknown, fallback: string): string => {
    path = [...base];
    return attempt(work, fallback) as string;
  };

  return {
    text: (text) => from(() => maskTree(text, base.some(isSecret), 0), MASKED),
    value: (encoded) => from(() => maskJson(encoded, 0), `"${MASKED}"`),
  };
}

function attempt<Value>(work: () => Value, fallback: Value): Value {
  try {
    return work();
  } catch {
    return fallback;
  }
}

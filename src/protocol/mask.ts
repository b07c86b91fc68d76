import { TAG } from './encode-value';
import type { EncodedValue } from './events';

export const MASKED = '[masked]';

/** Field, header and parameter names. A string matches a whole name in any case. */
export type NameRule = string | RegExp;

export type IsSecret = (name: string) => boolean;

/** Sees every string: `isSecret` says whether it stood under a secret name. Returns what to keep. */
export type MaskString = (text: string, isSecret: boolean) => string;

export const matchesAny =
  (rules: readonly NameRule[]): IsSecret =>
  (name) =>
    // `search` ignores `lastIndex`, which `test` would carry over on a global pattern.
    rules.some((rule) =>
      typeof rule === 'string' ? rule.toLowerCase() === name.toLowerCase() : name.search(rule) >= 0,
    );

const hideSecrets: MaskString = (text, isSecret) => (isSecret ? MASKED : text);

/** Beyond any value that the encoder writes, and far short of the call stack. */
const MAX_DEPTH = 400;

export interface Masker {
  /** Masks free text: a URL, a JSON body, a GraphQL document, a message. */
  text(text: string): string;
  value(encoded: EncodedValue): EncodedValue;
}

export function createMasker(isSecret: IsSecret, maskString: MaskString = hideSecrets): Masker {
  const maskParameter = (whole: string, lead: string, name: string, encoded: string, depth: number): string => {
    let value = encoded;
    try {
      value = decodeURIComponent(encoded.replace(/\+/g, ' '));
    } catch {
      // Not percent-encoded after all: judge it as it stands.
    }
    const masked = maskText(value, isSecret(name), depth + 1);
    return masked === value ? whole : `${lead}${name}=${encodeURIComponent(masked)}`;
  };

  const maskJson = (json: string, depth: number): string => {
    const parsed: unknown = JSON.parse(json);
    const before = JSON.stringify(parsed);
    const after = JSON.stringify(maskTree(parsed, false, depth));
    return after === before ? json : after;
  };

  const maskText = (text: string, secret: boolean, depth: number): string => {
    if (secret || depth > MAX_DEPTH) return text && maskString(text, true);
    if (/^\s*[[{]/.test(text)) {
      try {
        return maskJson(text, depth + 1);
      } catch {
        // Not JSON: an anonymous query starts with a brace too.
      }
    }
    if (!/[:=]/.test(text)) return maskString(text, false);
    const masked = text
      .replace(/(^|[?&#])([\w.%[\]-]{1,200})=([^&#\s]*)/g, (whole, lead, name, value) =>
        maskParameter(whole, lead, name, value, depth),
      )
      .replace(/(:\/\/[^\s/:@]*:)([^\s/@]+)@/g, (_, lead, password) => `${lead}${maskString(password, true)}@`)
      .replace(
        /\b([\w-]{1,200})("?\s*:\s*(?:[\w!]+\s*=\s*)?)(?:"""([\s\S]*?)"""|"([^"\\]*(?:\\.[^"\\]*)*)")/g,
        (whole, name, between, block, literal) =>
          isSecret(name) ? `${name}${between}"${maskString(block ?? literal, true)}"` : whole,
      );
    return maskString(masked, false);
  };

  const maskTree = (value: unknown, secret: boolean, depth: number): unknown => {
    if (typeof value === 'string') return maskText(value, secret, depth);
    if (typeof value === 'number') return secret ? maskString(String(value), true) : value;
    if (typeof value !== 'object' || !value) return value;
    if (depth > MAX_DEPTH) return MASKED;
    if (Array.isArray(value)) {
      // Headers and maps come as [name, value] pairs.
      const isSecretPair =
        value.length === 2 && typeof value[0] === 'string' && /^[\w-]+$/.test(value[0]) && isSecret(value[0]);
      return value.map((item, index) => maskTree(item, secret || (isSecretPair && index === 1), depth + 1));
    }
    const fields = value as Record<string, unknown>;
    if (secret && fields[TAG] === 'bigint') return MASKED;
    for (const key of Object.keys(fields)) {
      const isStructure = key === '__typename' || key === TAG || (key === 'text' && TAG in fields);
      if (!isStructure) fields[key] = maskTree(fields[key], secret || isSecret(key), depth + 1);
    }
    return fields;
  };

  return {
    text: (text) => maskText(text, false, 0),
    value(encoded) {
      try {
        return maskJson(encoded, 0);
      } catch {
        return JSON.stringify(MASKED);
      }
    },
  };
}

import { isCredentialOr } from '../protocol/credentials';
import { escapeRegExp } from '../protocol/escape-regexp';
import type { LensEvent, RunInfo } from '../protocol/events';
import { createMasker, type IsSecret, MASKED, type Masker, type NameRule } from '../protocol/mask';
import { ENCODED_FIELDS } from '../protocol/pack';

/** A shorter secret is masked under its own name, but would match too much ordinary text elsewhere. */
const MIN_SECRET_CHARS = 6;
const MAX_SECRETS = 2000;

const FREE_TEXT_FIELDS = ['message', 'stack', 'url'];

/** `key: token` and `password: $p` pass a secret on under another name. */
function renamedSecrets(events: readonly LensEvent[], isSecret: IsSecret): string[] {
  const documents = new Set(events.flatMap((event) => ('run' in event && event.run ? event.run.document : [])));
  return [...documents].flatMap((document) =>
    [...document.matchAll(/(?<![$\w])(\w+)\s*:\s*(\$?)(\w+)/g)].flatMap(([, left = '', dollar, right = '']) => {
      if (dollar) return isSecret(left) ? right : [];
      return isSecret(right) ? left : [];
    }),
  );
}

function remembering<Input, Output>(work: (input: Input) => Output): (input: Input) => Output {
  const known = new Map<Input, Output>();
  return (input) => {
    if (!known.has(input)) known.set(input, work(input));
    return known.get(input) as Output;
  };
}

function applyMasker(events: readonly LensEvent[], masker: Masker, maskDocument = masker.text): LensEvent[] {
  const value = remembering(masker.value);
  const text = remembering(masker.text);
  const document = remembering(maskDocument);
  const run = remembering((info: RunInfo) => ({
    ...info,
    document: document(info.document),
    variables: value(info.variables),
  }));
  return events.map((event) => {
    const copy: Record<string, unknown> = { ...event };
    for (const field of ENCODED_FIELDS) if (typeof copy[field] === 'string') copy[field] = value(copy[field]);
    for (const field of FREE_TEXT_FIELDS) if (typeof copy[field] === 'string') copy[field] = text(copy[field]);
    if (copy.run) copy.run = run(copy.run as RunInfo);
    return copy as unknown as LensEvent;
  });
}

/** Masks values that stand under a secret name, and then those same values wherever else they turn up. */
export function maskEvents(events: readonly LensEvent[], extraRules: readonly NameRule[] = []): LensEvent[] {
  const isNamedSecret = isCredentialOr(extraRules);
  const renamed = new Set(renamedSecrets(events, isNamedSecret));
  const isSecret = remembering((name: string) => renamed.has(name) || isNamedSecret(name));

  const secrets = new Set<string>();
  const collecting = createMasker(isSecret, (text, secret) => {
    if (!secret) return text;
    // An error message may quote a token without its scheme, or one cookie out of several.
    const parts = [
      text,
      /^\w+ (\S+)$/.exec(text)?.[1],
      ...[...text.matchAll(/=([^;\s]{12,})/g)].map((match) => match[1]),
    ];
    for (const part of parts) {
      const isTelling = part && part.length >= MIN_SECRET_CHARS && part.length <= 4096 && part !== MASKED;
      if (isTelling && secrets.size < MAX_SECRETS) secrets.add(part);
    }
    return MASKED;
  });
  const masked = applyMasker(events, collecting);
  if (!secrets.size) return masked;

  const escaped = [...secrets].sort((a, b) => b.length - a.length).map(escapeRegExp);
  const anySecret = new RegExp(escaped.join('|'), 'g');
  const replacing = createMasker(
    () => false,
    (text) => text.replace(anySecret, MASKED),
  );
  // In a document only string literals can hold one. A password of "password" must not take the field's name with it.
  return applyMasker(masked, replacing, (document) => document.replace(/"[^"\n]*"/g, replacing.text));
}

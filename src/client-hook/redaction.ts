import type { EncodedValue } from '../protocol/events';
import { createMasker, MASKED, matchesAny, type NameRule } from '../protocol/mask';

/** What the `redact` option does in the page. */
export interface Redaction {
  /** Equal for equal rules. */
  id: string;
  text(text: string): string;
  value(encoded: EncodedValue): EncodedValue;
  /** For the name of an element, which may show a value that was masked in a result or in variables. */
  label(name: string): string;
}

const MAX_REMEMBERED = 2000;
/** A shorter value would match ordinary words, and a longer one is unlikely to be shown. */
const MIN_CHARS = 3;
const MAX_CHARS = 200;

export function createRedaction(rules: readonly NameRule[]): Redaction {
  const isSecret = matchesAny(rules);
  const hidden = new Set<string>();
  const { text, value } = createMasker(isSecret, (seen, isUnderSecretName) => {
    if (!isUnderSecretName) return seen;
    if (seen.length >= MIN_CHARS && seen.length <= MAX_CHARS) hidden.add(seen);
    if (hidden.size > MAX_REMEMBERED) hidden.delete(hidden.values().next().value as string);
    return MASKED;
  });
  const label = (name: string): string =>
    isSecret(name) ? MASKED : Array.from(hidden).reduce((rest, secret) => rest.split(secret).join(MASKED), text(name));
  return { id: rules.join(), text, value, label };
}

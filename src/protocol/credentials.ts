import { type IsSecret, matchesAny, type NameRule } from './mask';

/** Names that are masked in saved files and hidden in the panel. `author` and `passenger` are not among them. */
export const isCredentialName: IsSecret = matchesAny([
  /authori[sz]ation|authentication|cookie|pass(word|wd|phrase|code)|secret|token|credential|bearer|jwt|[cx]srf/i,
  /(api|access|private|auth|subscription)[-_ ]?key|session[-_]?(id|key)/i,
  /(^|[-_])(auth|pwd|pass|otp)$/i,
]);

export function isCredentialOr(extraRules: readonly NameRule[]): IsSecret {
  const isExtra = matchesAny(extraRules);
  return (name) => isCredentialName(name) || isExtra(name);
}

import { MAX_REMEMBERED_NAMES, meaningOf, type NameMeaning } from './credential-names';
import { hideCards, hideShapes, isCardNumber, isChainAddress, isTimestamp, looksRandom } from './credential-shapes';
import { Placeholder } from './decode-value';
import { IN_URL, type IsSecret, matchesAny, type NameRule, type Path } from './mask';
import { remembering } from './remembering';

type Leaf = string | number;

/** Why a value is masked. */
export interface Verdict {
  /** The name that decided it, which the user can choose to keep. */
  name: string;
  /** It only stands inside a credential, as a user's name does in `credentials`, and is no secret elsewhere. */
  isBystander?: boolean;
}

/** The built-in rules and the user's own. */
export interface CredentialRules extends Required<Pick<IsSecret, 'at' | 'scan'>> {
  /** Whether a value under this name is masked, when nothing else is known about it. */
  (name: string): boolean;
  judge(path: Path, value: Leaf): Verdict | undefined;
}

/** List positions, and the marks of URLs and of Graphcache's events, name nothing. */
const isName = (name: string): boolean => !/^(?:\d*|\$|\?)$/.test(name);

/** The position of a value's own name, or -1. Hermes has no `findLastIndex`. */
export function lastNameIn(path: Path): number {
  let index = path.length - 1;
  while (index >= 0 && !isName(path[index] as string)) index--;
  return index;
}

const isFraction = (text: string): boolean => /^-?\d+(?:\.\d+(?:e[+-]?\d+)?|e[+-]\d+)$/i.test(text);
const isNumeral = (text: string): boolean => /^-?\d+$/.test(text) || isFraction(text);
const isPublic = (text: string): boolean => isChainAddress(text) || isFraction(text) || isTimestamp(text);

/** Text that people read: a constant, a title, a sentence, a date or a link, whose parameters are judged apart. */
const isReadable = (text: string): boolean =>
  /^(?:[A-Z]{2,12}(?:_[A-Z]+)*\d{0,4}|[A-Z][a-z]{1,15}(?: [A-Za-z]{1,15})*|\d{4}-\d\d-\d\d|(?:https?|ipfs):\/\/\S+)$/.test(
    text.slice(0, 500),
  ) || /^\S{1,20} \S{1,20} \S/.test(text);

/** Whether a value is secret by its own name. */
function isSecretAs({ kind, isReference }: NameMeaning, name: string, value: Leaf): boolean {
  const text = String(value);
  if (kind === 'token') return !isPublic(text) && !(typeof value === 'number' && /tokens/i.test(name));
  if (kind === 'amount') return !isPublic(text) && !isNumeral(text) && !/^[A-Z]{2,6}$/.test(text);
  if (kind === 'about') return !isReference && looksRandom(text) && !isPublic(text);
  return kind === 'code' || (kind === 'handle' && looksRandom(text));
}

/** Whether a field of something called a token is that token. */
function isSecretInToken({ role, kind }: NameMeaning, text: string, token: string): boolean {
  if (role === 'detail' || (kind !== 'plain' && kind !== 'handle') || isPublic(text)) return false;
  if (role === 'content') return true;
  if (isNumeral(text) || isReadable(text)) return false;
  // Under `token0` or `cookieConsent` there is less to doubt than under `token`.
  return meaningOf(token).kind === 'token' || looksRandom(text);
}

/** `fetch` has an option called `credentials`, and CORS a header that allows them. */
const isCredentialsSetting = (name: string, text: string): boolean =>
  /credentials$/i.test(name) && /^(?:include|omit|same-origin|true|false)$/.test(text);

const ruleFor = (rules: readonly NameRule[]): IsSecret =>
  rules.length ? remembering(matchesAny(rules), MAX_REMEMBERED_NAMES) : () => false;

/** `redact` always masks. `keep` lifts every built-in rule but the shapes that nothing else has, such as a JWT's. */
export function isCredentialOr(redact: readonly NameRule[], keep: readonly NameRule[] = []): CredentialRules {
  const isRedacted = ruleFor(redact);
  const isKept = ruleFor(keep);

  const judge = (path: Path, value: Leaf): Verdict | undefined => {
    const redacted = path.find((name) => name !== IN_URL && isRedacted(name));
    if (redacted !== undefined) return { name: redacted };
    const last = lastNameIn(path);
    const name = path[last] ?? '';
    if (isKept(name)) return undefined;
    const text = String(value);
    const meaning = meaningOf(name);
    let token: string | undefined;
    let isAboutCards = meaning.isAboutCards;
    for (let index = last; index >= 0; index--) {
      const outer = path[index] as string;
      if (isKept(outer)) continue;
      const { kind } = meaningOf(outer);
      if (kind === 'secret') {
        if (isCredentialsSetting(name, text) || isTimestamp(text)) return undefined;
        const isOwnId = meaning.isId && index === last - 1;
        return { name: outer, isBystander: index < last && meaning.role === 'detail' && !isOwnId };
      }
      if (index < last && (kind === 'token' || kind === 'amount' || kind === 'about'))
        token = token && kind !== 'token' ? token : outer;
      if (index === last - 1 && !meaning.isNumeric) isAboutCards ||= meaningOf(outer).isAboutCards;
    }
    if (isSecretAs(meaning, name, value)) return { name };
    if (path[last - 1] === IN_URL && (meaning.inUrl === 'code' || (meaning.inUrl && looksRandom(text))))
      return { name };
    if ((isAboutCards || !meaning.isNumeric) && isCardNumber(text, isAboutCards && !meaning.isNumeric)) return { name };
    // A link's parameters are not fields of the token that has the link.
    if (token && path[last - 1] !== IN_URL && isSecretInToken(meaning, text, token)) return { name: token };
    return undefined;
  };

  const scan: CredentialRules['scan'] = (path, text, hide) => {
    const masked = hideShapes(text, hide);
    // Digits alone were judged with their name.
    const mayHoldCard = masked.length > 14 && !/^\d+$/.test(masked) && !isKept(path[lastNameIn(path)] ?? '');
    return mayHoldCard ? hideCards(masked, hide) : masked;
  };

  return rulesFrom(judge, scan);
}

/** Stands for a value that says nothing for or against itself. */
const UNKNOWN_VALUE = 'x';

export const rulesFrom = (judge: CredentialRules['judge'], scan: CredentialRules['scan']): CredentialRules =>
  Object.assign((name: string) => !!judge([name], UNKNOWN_VALUE), {
    at: (path: Path, value: Leaf) => value !== '' && !!judge(path, value),
    judge,
    scan,
  });

export const isCredentialName: CredentialRules = isCredentialOr([]);

/** Whether a value under these names is hidden whole. Objects, booleans and null never are. */
export function hidesAt(isSecret: IsSecret, path: Path, value: unknown): boolean {
  let leaf = value instanceof Placeholder && value.isCut ? value.text : value;
  if (typeof leaf === 'bigint' || leaf instanceof Date) leaf = String(leaf.valueOf());
  if (typeof leaf !== 'string' && typeof leaf !== 'number') return false;
  return isSecret.at?.(path, leaf) ?? path.some((name) => isSecret(name));
}

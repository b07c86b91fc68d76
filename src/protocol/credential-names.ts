import { remembering } from './remembering';

/**
 * What a name says about the values under it, judged by its words.
 *
 * - `secret`: everything under it is a credential, as with `password` or `accessToken`.
 * - `token`: a credential, or else a coin, an NFT or a unit of text. The value has to tell.
 * - `amount`: such a token in a name that counts or prices it, as with `totalTokens`.
 * - `about`: a fact about a credential, as with `passwordChangedAt`.
 * - `code`: a credential if it is the value itself, and not an object, as with `pin`.
 * - `handle`: a credential if the value looks random, as with `session`.
 */
export type NameKind = 'secret' | 'token' | 'amount' | 'about' | 'code' | 'handle' | 'plain';

export interface NameMeaning {
  kind: NameKind;
  /** What such a field is to a token that has it: its `value`, or a detail such as its `symbol`. */
  role?: 'content' | 'detail';
  /** It names an id, a time or a quantity, whose digits are no card number. */
  isNumeric: boolean;
  isId: boolean;
  /** It points to something, so that its value may look random and be no secret. */
  isReference: boolean;
  isAboutCards: boolean;
  /** What it means as a URL's parameter, where `key` and `sig` are credentials. */
  inUrl?: 'code' | 'handle';
}

const anyOf = (words: string): RegExp => new RegExp(`^(?:${words.trim().split(/\s+/).join('|')})s?$`);

/** These are found inside run-together names too, such as `csrfmiddlewaretoken`. */
const STEMS =
  /(authori[sz]ation|authentication|cookie|pass(?:word|wd|phrase|code)|secret|token|credential|bearer|jwt|pwd|[cx]srf|(?:api|access|private|auth|subscription|session)key|sess(?:ion)?id)(s$)?/g;
const LOOK_ALIKES = anyOf(`secretar(?:y|ie|ial|iat) secret(?:ion|ive|ly|e|ed|ory) tokeni[sz](?:e|er|ation) tokenomic
  passwordless cookieless tokenless credential(?:ed|ing) cookiecutter (?:pall|torch|flag|cup|ring|standard)bearer`);
const SECRET_WORDS = anyOf('pwd otp totp cvv cvc cvn csc mnemonic');

/** Two words that make a credential together. */
const PAIRS =
  anyOf(`pass(?:word|wd|phrase|code) sessionid(?:entifier)? seedphrase recoveryphrase codeverifier connectionstring
  (?:api|access|private|auth|subscription|session|signing|encryption|master|admin|license|app|application|service|shared|stream|hmac)key
  (?:security|recovery|backup|verification|auth|access|mfa|reset|login)code (?:card|cc)(?:number|num|no|verification)`);

/** As in `x-rapidapi-key`, where the first word has another in front of it. */
const RUN_TOGETHER_PAIR = /(?:(?:api|access|private|auth|subscription|session)key|sessionid)s?$/;

const PURPOSES = anyOf(`access refresh id identity auth oauth api session sso saml oidc login reset verification verify
  confirmation invite invitation security personal recovery backup mfa sms device push captcha recaptcha bot`);
const QUANTITIES = anyOf(`total volume amount price balance supply fee count max min limit reserve liquidity usage used
  remaining input output prompt completion cached reasoning num cost rate usd eth decimal size length`);
const TIMES = anyOf(`at on date time timestamp expiry expires expiration expired ttl age lifetime timeout duration
  created updated changed day hour minute seconds ms`);
const FACTS = anyOf(`type kind name label title description symbol status state enabled required valid strength policy
  rule requirement consent banner notice preference category error message method provider scope version attempts
  domain issuer audience algorithm standard chain network holder owner transfer index address`);
const LOCATORS = anyOf('id url uri link endpoint');
const OTHER_DETAILS = anyOf(`slug logo image icon color cursor email username ticker currency account contract creator
  from to by direction first last skip where trait tag role permission`);
const CONTENTS = anyOf(`value access refresh raw key code string text plain plaintext data content body payload encoded
  signed hash header session auth pass old new current confirm`);
const NOT_A_PASSWORD = anyOf('boarding season day battle ski gate guest bus first second single multi render mountain');
const PREPOSITIONS = anyOf('for by of with from');

function wordsOf(name: string): string[] {
  const words = (name.match(/[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) =>
    word.toLowerCase(),
  );
  const joined: string[] = [];
  for (const word of words) {
    const pair = `${joined[joined.length - 1]}${word}`;
    const ending = RUN_TOGETHER_PAIR.exec(pair)?.[0];
    if (PAIRS.test(pair)) joined[joined.length - 1] = pair;
    else if (ending && /^(?:key|id)s?$/.test(word)) joined.push(ending);
    else if (LOOK_ALIKES.test(word)) joined.push(word);
    else joined.push(...word.replace(STEMS, ' $& ').trim().split(/ +/));
  }
  return joined;
}

const isToken = (word: string): boolean => word === 'token' || word === 'tokens';

const isSecretWord = (word: string): boolean =>
  !isToken(word) && (SECRET_WORDS.test(word) || PAIRS.test(word) || !word.replace(STEMS, ''));

const describes = (word: string): boolean => TIMES.test(word) || FACTS.test(word) || QUANTITIES.test(word);

/** English puts the thing itself last, or before a preposition: `tokenPrice` is a price, `tokenForUser` a token. */
function headOf(words: string[]): string {
  const end = words.findIndex((word, index) => index > 0 && index < words.length - 1 && PREPOSITIONS.test(word));
  return (
    words
      .slice(0, end < 0 ? undefined : end)
      .filter((word) => !/^\d/.test(word))
      .pop() ?? ''
  );
}

function kindOfToken(words: string[], head: string): NameKind {
  const position = words.findIndex(isToken);
  if (words.slice(0, position).some((word) => PURPOSES.test(word))) return isFact(words, head) ? 'about' : 'secret';
  if (isFact(words, head) || LOCATORS.test(head)) return 'about';
  const isOfPair = /^(?:[01ab]|in|out)$/.test(words[position + 1] ?? '') || /^(?:base|quote)$/.test(words[0] ?? '');
  // `inputTokens` is a count, and `inputToken` may be a code that the user typed.
  const counts = (word: string): boolean =>
    QUANTITIES.test(word) && (words.includes('tokens') || !/^(?:input|used|prompt)$/.test(word));
  return isOfPair || words.some(counts) ? 'amount' : 'token';
}

/** `secretKeyInput` is no count of tokens, and `tokenExpiresIn` ends in a word that says nothing. */
const isFact = (words: string[], head: string): boolean =>
  head === 'in'
    ? TIMES.test(words[words.length - 2] ?? '')
    : describes(head) && !/^(?:input|output|prompt|cached|num|eth|usd)/.test(head);

function kindOf(words: string[], head: string, name: string): NameKind {
  if (words.some(isSecretWord)) {
    const isOfCookieLaw = words.includes('cookie') && words.some((word) => /^(?:consent|policy|settings)$/.test(word));
    return isFact(words, head) || (isOfCookieLaw && !/^(?:cookie|token|key|secret)/.test(head)) ? 'about' : 'secret';
  }
  const before = words[words.lastIndexOf(head) - 1] ?? '';
  if (head === 'auth' || (head === 'pass' && !NOT_A_PASSWORD.test(before))) return 'secret';
  if (words.some(isToken)) return kindOfToken(words, head);
  if (before === 'auth' && CONTENTS.test(head)) return 'secret';
  if (/^(?:pin|pw)$/.test(head)) return 'code';
  const isKeyHeader = head === 'key' && /^x-/i.test(name);
  return isKeyHeader || /^(?:session|sid|signature|hmac|access|refresh)$/.test(head) ? 'handle' : 'plain';
}

function kindInUrl(head: string): NameMeaning['inUrl'] {
  if (/^(?:key|sig|signature|hmac|sid|session)$/.test(head)) return 'code';
  return /^(?:code|ticket|sign|s|mac|hash|appid|invite|nonce)$/.test(head) ? 'handle' : undefined;
}

function judge(name: string): NameMeaning {
  const words = wordsOf(name);
  const head = headOf(words);
  const isDetail = describes(head) || LOCATORS.test(head) || OTHER_DETAILS.test(head);
  const isChainHash = head === 'hash' && /^(?:tx|transaction|block)$/.test(words[0] ?? '');
  const isId = /^ids?$/.test(head);
  return {
    kind: kindOf(words, head, name),
    role: isDetail || isChainHash ? 'detail' : CONTENTS.test(head) ? 'content' : undefined,
    isNumeric: isId || head === 'cursor' || TIMES.test(head) || (QUANTITIES.test(head) && !/^(num|input)/.test(head)),
    isId,
    isReference: LOCATORS.test(head) || /^(?:address|owner|holder)/.test(head),
    isAboutCards: words.some((word) => /^(?:(?:credit|debit)?cards?|cc|pan)$/.test(word)),
    inUrl: kindInUrl(head),
  };
}

export const MAX_REMEMBERED_NAMES = 20_000;
const MAX_NAME_CHARS = 300;

export const meaningOf: (name: string) => NameMeaning = remembering(
  (name) => judge(name.slice(-MAX_NAME_CHARS)),
  MAX_REMEMBERED_NAMES,
);

type Hide = (secret: string) => string;

/** No shape is shorter than `Bearer x`. */
const MIN_CHARS = 8;

/** Long, unbroken, and mixed as no word or slug is. */
export const looksRandom = (text: string): boolean =>
  text.length >= 16 &&
  !/\s/.test(text) &&
  (/\d[a-z]|[a-z]\d/i.test(text) || (text.match(/[a-z][A-Z]/g)?.length ?? 0) > text.length / 6);

/** The address of a contract or an account on Ethereum and its like. A preview may have shortened it. */
export const isChainAddress = (text: string): boolean => /^0x(?:[\da-f]{40}|[\da-f]{1,40}…)$/i.test(text);

export const isTimestamp = (text: string): boolean =>
  /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*(?:Z|[+-][\d:]+)?$/.test(text);

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let index = 0; index < digits.length; index++) {
    const digit = Number(digits[digits.length - 1 - index]) * (index % 2 ? 2 : 1);
    sum += digit > 9 ? digit - 9 : digit;
  }
  return sum % 10 === 0;
}

/** One number in ten passes the checksum, so the issuer's prefix and usual length have to fit too. */
const ISSUED = /^(?:(?:4\d|5[0-8]|2[2-7]|35|6[02-7])\d{14}|3[47]\d{13}|3(?:0[0-5]|[689]\d)\d{11})$/;

/** With `isExpected`, or written in groups, a card of a rare length or issuer counts too. */
export function isCardNumber(text: string, isExpected: boolean): boolean {
  if (!/^\d[\d -]{11,22}$/.test(text)) return false;
  const digits = text.replace(/\D/g, '');
  const isGrouped = /^[2-6]\d{3}(?:[ -]\d{4}){3}(?:[ -]\d{3})?$/.test(text);
  const fits = isExpected || isGrouped ? /^[2-9]\d{11,18}$/.test(digits) : ISSUED.test(digits);
  return fits && passesLuhn(digits);
}

/** Not part of a longer word, a fraction, a path or a UUID. */
const DIGIT_RUN = /(?<![\w/-]|\d\.)\d{4}(?:\d{10,12}|(?:[ -]\d{4}){3}|[ -]\d{6}[ -]\d{4,5})(?![\w-]|\.\d)/g;
/** `id: "`, or the `Todo:` of an entity's key. */
const BEFORE_AN_ID = /(?:\bid|_id|Id|ID)s?\W{1,6}$|\b(?!Card)[A-Z]\w*:$/;

export const hideCards = (text: string, hide: Hide): string =>
  text.replace(DIGIT_RUN, (run, start: number) =>
    isCardNumber(run, false) && !BEFORE_AN_ID.test(text.slice(Math.max(0, start - 40), start)) ? hide(run) : run,
  );

/** Each match starts where its run of characters does, so that a long run is passed once. */
const DOTTED = /(?<![\w-])[\w-]{10,}={0,2}(?:\.[\w-]*={0,2}){1,4}/g;
/** How `{"` begins in base64, with or without white space. A paging cursor begins so too, but has no dots. */
const JWT = /^(?:eyJ|eyAi|ew[o0])[\w=-]{7,}\.(?:[\w=-]*\.[\w.=-]*[\w=-]|e[wy][\w=-]+)/;

const hideJwts = (text: string, hide: Hide): string =>
  text.replace(DOTTED, (run) => {
    const start = run.search(/eyJ|eyAi|ew[o0]/);
    const [jwt] = (start >= 0 && JWT.exec(run.slice(start))) || [];
    return jwt ? run.slice(0, start) + hide(jwt) + run.slice(start + jwt.length) : run;
  });

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** Hermes has no `atob`. */
function holdsUserAndPassword(base64: string): boolean {
  if (!/^[A-Za-z\d+/]+=*$/.test(base64)) return false;
  let [text, bits, count] = ['', 0, 0];
  for (const char of base64.slice(0, 400).replace(/=/g, '')) {
    bits = (bits << 6) | BASE64.indexOf(char);
    count += 6;
    if (count < 8) continue;
    count -= 8;
    text += String.fromCharCode((bits >> count) & 0xff);
  }
  return /^[ -~]*:[ -~\x80-\xff]*$/.test(text);
}

const SCHEME = /\b(bearer|basic)( +|%20)([\w.~+/|:-]*[\w~+/-]=*)/gi;
const WORDS_AFTER_BEARER = /^(?:tokens?|bonds?|shares?|auth[a-z]*|scheme|undefined|null|realm=|error=|scope=)$/i;

/** `Basic plan` and `a Bearer token is required` are only prose. */
function followsScheme(scheme: string, value: string, isWholeText: boolean): boolean {
  if (/^basic/i.test(scheme))
    return (value.length >= 4 && holdsUserAndPassword(value)) || looksRandom(value) || /^[\w+/]{6,}=+$/.test(value);
  return !WORDS_AFTER_BEARER.test(value) && (isWholeText || !/^[A-Z]?[a-z]{1,15}$/.test(value));
}

/** Keys that their issuers mark with a prefix, so that scanners can find them. */
const MARKED_KEYS = new RegExp(
  [
    /\b(?:[sr]k_(?:live|test)|whsec|gh[pousr]|github_pat|shp(?:at|ca|pa|ss)|sb_secret)_\w{16,}/,
    /\b(?:npm|hf)_[A-Za-z\d]{30,}/,
    /\b(?:glpat|xox[abeprs]|sk-(?:proj|ant))-[\w-]{16,}|\bsk-[A-Za-z\d]{32,}/,
    /\b(?:AKIA|ASIA)[A-Z\d]{16}\b|\bAIza[\w-]{35}|\bya29\.[\w.-]{20,}|\bv[1-4]\.(?:local|public)\.[\w.-]{40,}/,
    /(?<=hooks\.slack\.com\/services\/|discord\.com\/api\/webhooks\/)[\w/-]{20,}/,
    /-----BEGIN [A-Z ]{0,20}PRIVATE KEY[\s\S]*?(?:-----END [A-Z ]{0,40}-----|$)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** A link from an email, such as `/reset-password/…`, and a key that stands as a URL's user. */
const IN_LINK =
  /(\/[\w-]{0,20}(?:reset|password|verify|confirm|activate|invit|magic|token)[\w-]{0,20}\/|:\/\/(?=[\w-]+@))([\w=-]{16,})(?![\w=.-])/gi;

/** Hides what is a credential under any name. */
export function hideShapes(text: string, hide: Hide): string {
  if (text.length < MIN_CHARS) return text;
  return hideJwts(text, hide)
    .replace(SCHEME, (whole, scheme, space, value) =>
      followsScheme(scheme, value, whole === text) ? scheme + space + hide(value) : whole,
    )
    .replace(MARKED_KEYS, (key) => hide(key))
    .replace(IN_LINK, (whole, lead, key) => (looksRandom(key) && !isChainAddress(key) ? lead + hide(key) : whole));
}

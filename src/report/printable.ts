/**
 * Characters that act on a terminal or hide text from its reader: controls, line separators, halves of a surrogate
 * pair, and invisible formatting such as a change of direction. The two joiners stay, as scripts and emoji need them.
 */
const UNPRINTABLE = /(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** CI services obey `##[error]`, `##vso[…]` and the like anywhere in a log, and `::error::` at the start of a line. */
const LOG_COMMAND = /#(?=#\w{0,20}\[)|:(?=:)(?<=^\s*:)/g;

const escaped = (text: string): string =>
  text
    .split('')
    .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .join('');

/** One line that a terminal or a CI log only shows. The escapes are JSON's, so a line of JSON keeps its meaning. */
export const printable = (line: string): string => line.replace(UNPRINTABLE, escaped).replace(LOG_COMMAND, escaped);

export const printableLines = (text: string): string => text.split('\n').map(printable).join('\n');

/** A longer word would make a line that nobody can read. */
const MAX_WORD_CHARS = 160;

/** A word as the user's shell needs it, or nothing if it cannot be shown both safely and exactly. */
export function shellWord(word: string, platform: string = process.platform): string | undefined {
  if (word.length > MAX_WORD_CHARS || printable(word) !== word) return undefined;
  if (/^[\w./][\w./:-]*$/.test(word)) return word;
  // cmd.exe and PowerShell share only the double quote, inside which each still expands some characters.
  if (platform === 'win32') return /["“”„%!$`]|\\$/.test(word) ? undefined : `"${word}"`;
  // Inside single quotes, fish reads a backslash as an escape and other shells do not.
  return `'${word.replace(/['\\]/g, (character) => `'\\${character}'`)}'`;
}

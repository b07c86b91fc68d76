import { RE2JS } from 're2js';
import { escapeRegExp } from '../../protocol/escape-regexp';

interface Pattern {
  test(text: string): boolean;
}

export interface Term {
  pattern: Pattern;
  isNegated: boolean;
}

/** Each term takes one bit of a number. */
const MAX_TERMS = 30;
const MAX_CHARS = 2000;

/** Whether a group is repeated that itself repeats or branches, which can take the browser's engine for ever. */
function hasNestedRepeat(source: string): boolean {
  const bare = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, 'x').replace(/\(\?/g, '(');
  const isRisky = [false];
  for (const [index, char] of bare.split('').entries()) {
    if (char === '(') isRisky.push(false);
    else if (char === ')' ? isRisky.pop() : '*+?{|'.includes(char)) {
      if (char === ')' && /[*+{]/.test(bare.charAt(index + 1))) return true;
      isRisky[isRisky.length - 1] = true;
    }
  }
  return false;
}

/**
 * A result is one line that may be megabytes long, on which even `.*x` takes the browser's engine hours. RE2 takes
 * time in proportion to the text, so it gets every pattern that could backtrack and that it understands.
 */
function compile(source: string): Pattern {
  const native = new RegExp(source, 'i');
  if (!/[*+?{(]/.test(source)) return native;
  try {
    return RE2JS.compile(RE2JS.translateRegExp(source), RE2JS.CASE_INSENSITIVE);
  } catch {
    if (!hasNestedRepeat(source)) return native;
    throw new Error(
      `/${source}/ could take for ever. With a lookaround or a backreference, a repeated group may not repeat or branch.`,
    );
  }
}

/** Words, `"a phrase"` and `/regex/`, each of which `-` negates. A faulty regex is reported and left out. */
export function parseTerms(text: string): { terms: Term[]; error?: string } {
  const terms: Term[] = [];
  let error = text.length > MAX_CHARS ? `Only the first ${MAX_CHARS} characters count.` : undefined;
  for (const [, minus, regex, phrase, word] of text
    .slice(0, MAX_CHARS)
    .matchAll(/(-?)(?:\/((?:\\.|[^/\\])+)\/i?(?=\s|$)|"([^"]+)"(?=\s|$)|(\S+))/g)) {
    if (word === '-') continue;
    if (terms.length === MAX_TERMS) return { terms, error: `Only ${MAX_TERMS} terms count.` };
    try {
      const pattern = regex === undefined ? new RegExp(escapeRegExp(phrase ?? word ?? ''), 'i') : compile(regex);
      terms.push({ pattern, isNegated: !!minus });
    } catch (fault) {
      error = (fault as Error).message;
    }
  }
  return { terms, error };
}

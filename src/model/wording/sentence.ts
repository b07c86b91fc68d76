import type { IsSecret, Masker } from '../../protocol/mask';
import type { Run } from '../types';

/** Knows which of the app's values are credentials. */
export interface Secrets extends Masker {
  isSecret: IsSecret;
}

/** Something of the app's own inside a sentence: a value, a key or a message. It may hold a credential. */
export interface Quote {
  text: string;
  /** The same text without its credentials. The panel shows this until it is clicked. */
  disguise(secrets: Secrets): string;
  /** Set in the type of code, as a field or a value is, and a message is not. */
  isCode?: boolean;
}

/** Our words, with the runs that they name and the things that they quote. A view turns each run into a link. */
export type Sentence = (string | Run | Quote)[];

export const isRun = (part: Sentence[number]): part is Run => typeof part !== 'string' && 'operation' in part;

export const sentenceText = (sentence: Sentence): string =>
  sentence.map((part) => (typeof part === 'string' ? part : isRun(part) ? part.operation.label : part.text)).join('');

export const withFullStop = (sentence: Sentence): Sentence =>
  /[.?!:…]$/.test(sentenceText(sentence)) ? sentence : [...sentence, '.'];

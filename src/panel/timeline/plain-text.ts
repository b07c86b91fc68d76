import { isRun, type Secrets, type Sentence } from '../../model/wording/sentence';

/** A sentence for a row or a tooltip, where nothing can be clicked. Its credentials stay hidden. */
export const plainText = (sentence: Sentence, secrets: Secrets): string =>
  sentence
    .map((part) => (typeof part === 'string' ? part : isRun(part) ? part.operation.label : part.disguise(secrets)))
    .join('');

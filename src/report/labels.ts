import type { Session } from '../model/session';
import type { Run } from '../model/types';
import { explainCause } from '../model/wording/explain';
import { previewValue } from '../model/wording/format';
import { isRun, type Sentence, sentenceText } from '../model/wording/sentence';
import { decodeValue } from '../protocol/decode-value';
import { clip } from './layout';

const MAX_LABEL_CHARS = 60;
const MAX_PREVIEWED_CHARS = 50_000;

/** The id is what `--run` takes. */
export const runReference = ({ id, operation }: Run): string => `${clip(operation.label, MAX_LABEL_CHARS)} #${id}`;

export const withIds = (sentence: Sentence): string =>
  sentenceText(sentence.map((part) => (isRun(part) ? runReference(part) : part)));

export function runReferences(runs: readonly Run[], limit: number): string {
  const shown = runs.slice(0, limit).map(runReference).join(', ');
  return runs.length > limit ? `${shown} and others` : shown;
}

/** A run's name and the gist of its variables, which were masked before the session was built. */
export function runLabel({ operation: { label, variables } }: Run): string {
  if (variables === '{}') return label;
  const gist = variables.length > MAX_PREVIEWED_CHARS ? '{…}' : previewValue(decodeValue(variables), () => false, 60);
  return `${label} ${gist}`;
}

export function causeOf(run: Run, session: Session): Sentence {
  const sentence = explainCause(run, (id) => session.run(id));
  return run.cause.inferred && run.cause.type !== 'app' ? [...sentence, ' (inferred)'] : sentence;
}

export const formatCount = (count: number): string => count.toLocaleString('en-US');

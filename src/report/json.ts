import type { Session } from '../model/session';
import type { Run } from '../model/types';
import { toJsonText } from '../protocol/decode-value';
import { describeFinding, describeRun } from '../recording/analyze';
import { printableLines } from './printable';

const json = (value: unknown, indent: string): string =>
  printableLines(toJsonText(value, 2)).replaceAll('\n', `\n${indent}`);

export const runJson = (run: Run, session: Session): string => json(describeRun(run, session), '');

/** What `analyze` returns. It decodes one run at a time, since all of them may be more than memory can hold. */
export function* analysisJson(session: Session): Generator<string> {
  const runs = session.runs.toSorted((a, b) => a.start - b.start);
  yield '{\n  "runs": [';
  for (const [index, run] of runs.entries())
    yield `    ${json(describeRun(run, session), '    ')}${index < runs.length - 1 ? ',' : ''}`;
  yield '  ],';
  yield `  "findings": ${json(session.findings.all.map(describeFinding), '  ')},`;
  yield `  "dropped": ${session.lostCount}\n}`;
}

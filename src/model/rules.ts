import type { FindingList } from './finding-list';
import { FINDING_RULES } from './findings';
import { NOTE_RULES } from './notes';
import type { Consequence, Note, RunLookup, Watcher } from './rule';
import type { Run } from './types';
import { withFullStop } from './wording/sentence';

/** Every rule of one session, behind one object. */
export interface Rules extends Required<Watcher> {
  notesOf(run: Run): Note[];
  consequencesOf(run: Run): Consequence[];
}

export function startRules(findings: FindingList, runById: RunLookup): Rules {
  const explainers = NOTE_RULES.map((rule) => rule(runById));
  const finders = FINDING_RULES.map((rule) =>
    rule.watch({
      runById,
      report: (fault, message, runs) => findings.report(rule, fault, message, runs),
      withdraw: (finding, run) => findings.withdraw(finding, run),
    }),
  );
  const watchers: Watcher[] = [...explainers, ...finders];

  const toEach = (name: keyof Watcher): ((...args: unknown[]) => boolean) => {
    const listeners = watchers.flatMap((watcher) => watcher[name] ?? []) as ((...args: unknown[]) => unknown)[];
    return (...args) => listeners.reduce((wantsMore: boolean, listener) => !!listener(...args) || wantsMore, false);
  };

  return {
    onClient: toEach('onClient'),
    onMisplaced: toEach('onMisplaced'),
    onStart: toEach('onStart'),
    onSend: toEach('onSend'),
    onDebug: toEach('onDebug'),
    onResult: toEach('onResult'),
    onEnd: toEach('onEnd'),
    onEvent: toEach('onEvent'),
    onForget: toEach('onForget'),
    checkAt: toEach('checkAt'),
    notesOf: (run) =>
      explainers
        .reduce((said: Note[], explainer) => said.concat(explainer.notesOf?.(run, said) ?? []), [])
        .map((note) => ({ ...note, sentence: withFullStop(note.sentence) })),
    consequencesOf: (run) => explainers.flatMap((explainer) => explainer.consequencesOf?.(run) ?? []),
  };
}

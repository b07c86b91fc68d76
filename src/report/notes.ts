import type { Note } from '../model/rule';
import type { Session } from '../model/session';
import type { Run } from '../model/types';
import { plural } from '../model/wording/words';
import { runReference, withIds } from './labels';
import { type Block, withinLines, wrap } from './layout';

interface Sample {
  note: Note;
  run: Run;
  count: number;
}

const RANKS = { warning: 0, plain: 1, aside: 2 };

const rankOf = ({ note }: Sample): number => RANKS[note.tone ?? 'plain'];

/** The latest note of each kind. Warnings come first and then the rare kinds, since what is common is seldom news. */
export function noteLines(runs: readonly Run[], session: Session, maxLines: number): Block {
  const samples = new Map<string, Sample>();
  for (const run of runs) {
    for (const note of session.notesOf(run))
      samples.set(note.type, { note, run, count: (samples.get(note.type)?.count ?? 0) + 1 });
  }
  return withinLines(
    [...samples.values()].sort((a, b) => rankOf(a) - rankOf(b) || a.count - b.count),
    maxLines,
    ({ note, run }) =>
      wrap('  - ', `${runReference(run)}: ${withIds(note.sentence)}`, Number.isFinite(maxLines) ? 4 : 50),
    (count) => `and ${plural(count, 'more note')}`,
  );
}

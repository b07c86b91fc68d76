import type { Consequence, NoteRule } from '../rule';
import { listed } from '../wording/words';

/** The runs that a run set off and, on the document cache, the queries that it dropped or left alone. */
export const consequences: NoteRule = (runById) => {
  const row = (label: string, ids: number[], reason?: string): Consequence | false => {
    const runs = ids.flatMap((id) => runById(id) ?? []);
    return runs.length > 0 && { label, runs, sentence: reason ? [reason] : undefined };
  };

  return {
    consequencesOf({ invalidation, effects }) {
      const { typenames = [], droppedInactive = [], untouched = [] } = invalidation ?? {};
      const whyLeft = typenames.length ? `holding no ${typenames.join(' or ')}` : 'no type was invalidated';
      const rows: (Consequence | false | undefined)[] = [
        invalidation && { label: 'Invalidated', sentence: [listed(typenames) || 'no types'] },
        row('Set off', effects),
        row('Dropped', droppedInactive, 'Not in use, so fetched again when next asked for.'),
        row('Left alone', untouched, `In use, but ${whyLeft}.`),
      ];
      return rows.filter((one) => !!one);
    },
  };
};

import type { Consequence, NoteRule } from '../rule';
import type { Operation } from '../types';
import { listed } from '../wording/words';

const ofQueries = (label: string, queries: Operation[], reason: string): Consequence | false =>
  queries.length > 0 && { label, runs: queries.flatMap(({ runs }) => runs.slice(-1)), sentence: [reason] };

/** The runs that a run set off and, on the document cache, the queries that it dropped or left alone. */
export const consequences: NoteRule = (runById) => ({
  consequencesOf({ invalidation, effects }) {
    const { typenames = [], droppedInactive = [], untouched = [] } = invalidation ?? {};
    const setOff = effects.flatMap((id) => runById(id) ?? []);
    const rows: (Consequence | false | undefined)[] = [
      invalidation && { label: 'Invalidated', sentence: [listed(typenames) || 'no types'] },
      setOff.length > 0 && { label: 'Set off', runs: setOff },
      ofQueries('Dropped', droppedInactive, 'Not in use, so fetched again when next asked for.'),
      ofQueries(
        'Left alone',
        untouched,
        typenames.length ? `In use, but holding no ${typenames.join(' or ')}.` : 'In use, but no type was invalidated.',
      ),
    ];
    return rows.filter((row) => !!row);
  },
});

import type { NoteRule } from '../rule';
import { plural } from '../wording/words';

/** A call for an operation that is already under way never reaches the exchanges. */
export const joins: NoteRule = () => ({
  notesOf: ({ joined }) =>
    joined
      ? [
          {
            type: 'joined',
            tone: 'aside',
            sentence: [`${plural(joined, 'further call')} joined this run, and sent nothing`],
          },
        ]
      : [],
});

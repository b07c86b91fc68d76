import { missesIn, warningsIn } from '../entities/store-events';
import type { Note, NoteRule } from '../rule';
import { quoteField, quoteKey, quoteMessage } from './quotes';

const MAX_NOTES = 5;

const firstOf = (notes: Note[], rest: string): Note[] =>
  notes.length > MAX_NOTES ? [...notes.slice(0, MAX_NOTES), { type: 'more', tone: 'aside', sentence: [rest] }] : notes;

/** What Graphcache lacked for a run, and what it warned of. Both come from `urql-lens/graphcache`. */
export const storeMessages: NoteRule = () => ({
  notesOf({ events }) {
    const misses = missesIn(events).map(
      ({ field, on }): Note => ({
        type: 'cache-miss',
        sentence: ['Graphcache had no value for ', quoteField(field), ' on ', quoteKey(on)],
      }),
    );
    const warnings = warningsIn(events).map(
      (parts): Note => ({
        type: 'cache-warning',
        tone: 'warning',
        sentence: ['Graphcache: ', quoteMessage(parts)],
      }),
    );
    return [
      ...firstOf(misses, 'and for more fields, which are listed under Events'),
      ...firstOf(warnings, 'More warnings are listed under Events'),
    ];
  },
});

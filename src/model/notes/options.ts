import { ignoredOptionsOf } from '../ignored-options';
import type { NoteRule } from '../rule';

/** Names the options in a run's context that had no effect. */
export const options: NoteRule = () => ({
  notesOf: (run) => ignoredOptionsOf(run).map(({ sentence }) => ({ type: 'ignored-option', sentence })),
});

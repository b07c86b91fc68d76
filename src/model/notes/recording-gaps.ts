import type { Note, NoteRule } from '../rule';

const INCOMPLETE: Note = {
  type: 'incomplete',
  tone: 'aside',
  sentence: ["Some of this run's events were not recorded"],
};
const UNWATCHED: Note = {
  type: 'unwatched',
  tone: 'aside',
  sentence: ['Its results do not pass urql Lens. Its response is under Network'],
};

/** Says what the recording lacks, so that the reader does not take it for something that did not happen. */
export const recordingGaps: NoteRule = () => ({
  notesOf: (run) => [...(run.isIncomplete ? [INCOMPLETE] : []), ...(run.isUnwatched ? [UNWATCHED] : [])],
});

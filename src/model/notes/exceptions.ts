import type { NoteRule } from '../rule';
import type { Run } from '../types';

const WORDS = {
  dispatch: 'An exchange threw as it took this operation. The error is in the console',
  result: 'The app’s own code threw as it handled this result. The error is in the console',
};

/** The hook does not catch an exception, so it knows where one passed and not what it said. */
export const exceptions: NoteRule = () => {
  const thrown = new WeakMap<Run, keyof typeof WORDS>();
  return {
    onEvent(run, event) {
      if (event.type === 'thrown' && !thrown.has(run)) thrown.set(run, event.during);
    },
    notesOf(run) {
      const during = thrown.get(run);
      return during ? [{ type: 'thrown', tone: 'warning', sentence: [WORDS[during]] }] : [];
    },
  };
};

import { decodeValue } from '../../protocol/decode-value';
import { bindingOf } from '../callers';
import { diffValues } from '../diff';
import { changesFromResponse } from '../responses';
import type { Note, NoteRule } from '../rule';
import type { Result } from '../types';
import { describeChanges } from '../wording/change-words';
import type { Sentence } from '../wording/sentence';

/** `: todos is in another order`, or nothing where the result before was not recorded. */
export function describeEdit({ previous, event }: Result): Sentence {
  const changes = previous ? diffValues(decodeValue(previous.data), decodeValue(event.data)) : [];
  return changes.length ? [': ', ...describeChanges(changes)] : [];
}

function editedInPlace(result: Result): Note {
  const culprit =
    bindingOf(result.run) === 'solid' ? '. Solid’s binding does that when it reconciles a later result into it' : '';
  return {
    type: 'changed-in-place',
    sentence: ['The cached result was changed in place after the app first got it', ...describeEdit(result), culprit],
  };
}

function editedOnTheWay(result: Result | undefined): Note | undefined {
  // Graphcache builds every result anew, and its own notes say what made a difference.
  const changes = result && result.run.operation.client.cache !== 'graphcache' ? changesFromResponse(result) : [];
  if (!changes.length) return undefined;
  return {
    type: 'changed-by-exchange',
    sentence: ['An exchange changed what the server sent: ', ...describeChanges(changes), '. The Result tab has both'],
  };
}

/** Says where something other than a cache made the app's data differ from the server's. */
export const alteredResults: NoteRule = () => ({
  notesOf({ results }) {
    const edited = results[0]?.event.changedInPlace && results[0].event.sync && editedInPlace(results[0]);
    return [edited, editedOnTheWay(results.at(-1))].filter((note) => !!note);
  },
});

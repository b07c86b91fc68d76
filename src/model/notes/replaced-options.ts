import { decodeValue } from '../../protocol/decode-value';
import { recordOf } from '../entities/store-events';
import { headersOf } from '../requests';
import type { NoteRule } from '../rule';
import { isSameValue } from '../same-value';
import type { Client, Run } from '../types';
import { code } from '../wording/quotes';

const fetchOptionsOf = ({ context }: Run): unknown => recordOf(decodeValue(context)).fetchOptions;

/** The client's own `fetchOptions` are not recorded, so those of its first request stand in for them. */
export const replacedOptions: NoteRule = (runById) => {
  const firstSent = new WeakMap<Client, number>();

  return {
    onSend(run) {
      if (!runById(firstSent.get(run.operation.client))) firstSent.set(run.operation.client, run.id);
    },

    notesOf(run) {
      const first = run.context?.includes('"fetchOptions"') && runById(firstSent.get(run.operation.client));
      const [[request], [usual] = []] = [run.requests, first ? first.requests : []];
      if (!first || !request || !usual) return [];
      const theirs = fetchOptionsOf(first);
      if (!theirs || isSameValue(theirs, fetchOptionsOf(run))) return [];
      const sent = headersOf(request);
      const lost = [...headersOf(usual).keys()].find((name) => name !== 'content-type' && !sent.has(name));
      if (!lost) return [];
      const lacks = ['Sent without the ', code(lost.slice(0, 60)), ' header that ', first, ' had. '];
      const why = ['Their ', code('fetchOptions'), ' differ, and those in a context replace the client’s'];
      return [{ type: 'options-replaced', sentence: [...lacks, ...why] }];
    },
  };
};

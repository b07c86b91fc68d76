import { decodeValue, isRecord, toJsonText } from '../../protocol/decode-value';
import { STORE_MISS } from '../../protocol/graphcache';
import type { DocumentInfo } from '../documents';
import { OPT_IN } from '../graphcache/opt-in';
import type { Note, NoteRule } from '../rule';
import { policyUsedBy } from '../run-fold';
import type { Client, Operation, Run } from '../types';
import { hasData } from '../values';
import { runTitle } from '../wording/run-words';
import type { Sentence } from '../wording/sentence';
import { describeContrast } from '../wording/variable-words';
import { listed } from '../wording/words';

const MAX_COMPARED_CHARS = 2000;
const MISSED = 'Not in the cache: ';

/** What had happened to a query, by run id, when a run of it started. */
interface Past {
  /** Its last run that had a result or sent a request. */
  own?: number;
  hadData?: boolean;
  droppedBy?: number;
  droppedFor?: string[];
  /** A run of the same document with other variables. */
  sibling?: number;
  /** The sibling's variables differ only in type, in order or in what is null. */
  isTwin?: boolean;
}

/** The runs that last asked for one document, with any variables. */
interface Family {
  latest?: number;
  byLooseVariables: Map<string, number>;
}

function loosen(value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => toJsonText(loosen(item))).sort();
  if (!isRecord(value)) return String(value);
  const given = Object.entries(value).filter(([, item]) => item !== null && item !== undefined);
  return given.map(([name, item]) => `${name}:${toJsonText(loosen(item))}`).sort();
}

const looseVariablesOf = ({ variables }: Operation): string =>
  variables.length > MAX_COMPARED_CHARS ? variables : toJsonText(loosen(decodeValue(variables)));

export const hasStoreMiss = ({ events }: Run): boolean =>
  events.some((event) => event.type === 'debug' && event.name === STORE_MISS);

/** Says why the cache did not answer a query. */
export const misses: NoteRule = (runById) => {
  const pasts = new WeakMap<Run, Past>();
  const asked = new WeakMap<Operation, { run: number; loose: string }>();
  const families = new WeakMap<Client, WeakMap<DocumentInfo, Family>>();

  const familyOf = ({ client, document }: Operation): Family => {
    const byDocument = families.get(client) ?? new WeakMap<DocumentInfo, Family>();
    const family = byDocument.get(document) ?? { byLooseVariables: new Map() };
    families.set(client, byDocument.set(document, family));
    return family;
  };

  const remember = (run: Run): void => {
    const { operation } = run;
    if (operation.kind !== 'query' || run.override || policyUsedBy(run) === 'cache-only') return;
    const loose = asked.get(operation)?.loose ?? looseVariablesOf(operation);
    asked.set(operation, { run: run.id, loose });
    const family = familyOf(operation);
    family.latest = run.id;
    family.byLooseVariables.set(loose, run.id);
  };

  const firstTime = (run: Run, { sibling, isTwin }: Past, said: readonly Note[]): Sentence => {
    const other = runById(sibling);
    const contrast = other && describeContrast(other, run);
    const since = run.operation.isNewToClient ? '' : ' in this recording';
    if (!other) return [`${MISSED}this is the first time${since} that it was asked for`];
    const lead = `${MISSED}this is the first time${since} with these variables`;
    if (!contrast)
      return /"text":"(File|Blob)"|:"(map|set)"/.test(run.info.variables)
        ? [lead, '. They read like those of ', other, ', but urql tells a Map, a Set or a File apart by its identity']
        : [lead];
    // Graphcache takes a null argument for an absent one.
    if (isTwin && (run.operation.client.cache !== 'graphcache' || !contrast.includes('unset')))
      return [lead, '. ', other, ' was asked before, when ', ...contrast, ', and the cache tells those apart'];
    return said.some(({ type }) => type === 'variables-changed')
      ? [lead]
      : [lead, '. ', other, ' was asked before, when ', ...contrast];
  };

  const reasonFor = (run: Run, past: Past, said: readonly Note[]): Omit<Note, 'type'> | undefined => {
    const { cache } = run.operation.client;
    if (past.own === undefined) return { sentence: firstTime(run, past, said) };
    const earlier = runById(past.own);
    if (!past.hadData) {
      if (!earlier) return undefined;
      const fate = earlier.results.length
        ? 'brought no data, and a failure is not cached'
        : 'was cancelled before its response came';
      return { sentence: [MISSED, earlier, ` ${runTitle(earlier)} ${fate}`] };
    }
    if (cache === 'document' && past.droppedBy !== undefined) {
      const dropper = runById(past.droppedBy) ?? 'an earlier run';
      return { sentence: [MISSED, dropper, ` dropped it earlier, by invalidating ${listed(past.droppedFor ?? [])}`] };
    }
    if (cache !== 'graphcache' || hasStoreMiss(run) || said.some((note) => note.code?.includes('withDevtools')))
      return undefined;
    return {
      sentence: [
        'Graphcache had this query’s data earlier, and lacks a part of it. To see which part, add withDevtools',
      ],
      code: OPT_IN,
    };
  };

  return {
    onStart(run) {
      const { operation } = run;
      if (operation.kind !== 'query' || run.info.policy === 'network-only') return;
      const own = asked.get(operation)?.run;
      if (own !== undefined) {
        const { cached, lastResult } = operation;
        const hadData = hasData(lastResult?.event.data) || !!lastResult?.previous;
        pasts.set(run, { own, hadData, droppedBy: cached?.invalidatedBy, droppedFor: cached?.invalidatedFor });
        return;
      }
      const { latest, byLooseVariables } = familyOf(operation);
      const twin = latest === undefined ? undefined : byLooseVariables.get(looseVariablesOf(operation));
      pasts.set(run, { sibling: twin ?? latest, isTwin: twin !== undefined });
    },
    onSend: remember,
    onResult: ({ run }) => remember(run),

    onForget({ operation, id }) {
      const { byLooseVariables } = familyOf(operation);
      const loose = asked.get(operation)?.loose ?? '';
      if (byLooseVariables.get(loose) === id) byLooseVariables.delete(loose);
    },

    notesOf(run, said) {
      const { operation, cause, cache, isPeek } = run;
      if (isPeek || operation.kind !== 'query') return [];
      if (policyUsedBy(run) === 'network-only' && cause.type === 'app' && operation.client.cache)
        return [{ type: 'miss', sentence: ['The cache was not read, because the policy is network-only'] }];
      const past = pasts.get(run);
      const reason = past && cache === 'miss' && reasonFor(run, past, said);
      return reason ? [{ type: 'miss', ...reason }] : [];
    },
  };
};

import { decodeValue, isRecord } from '../../protocol/decode-value';
import { isUnsupported } from '../entities/store-events';
import type { NoteRule, RunLookup } from '../rule';
import type { Run } from '../types';
import { hasData } from '../values';
import { code } from '../wording/quotes';
import type { Sentence } from '../wording/sentence';
import { leftAloneBy } from './consequences';
import { storeLogOf } from './store-log';

export const OPT_IN = `import { withDevtools } from 'urql-lens/graphcache';
withDevtools(cacheExchange)({ keys, updates });`;

export const UNSUPPORTED =
  'withDevtools cannot observe this version of Graphcache, and does nothing. It is tested with versions 7 and 9.';

const countNulls = (text: string): number => text.split('null').length - 1;

/** The names that lead to the first value that was sent, and delivered as null. */
function pathToLoss(sent: unknown, got: unknown): string[] | undefined {
  if (got === null) return sent === null || sent === undefined ? undefined : [];
  const isList = Array.isArray(sent) && Array.isArray(got) && sent.length === got.length;
  for (const [name, value] of isList || (isRecord(sent) && isRecord(got)) ? Object.entries(got as object) : []) {
    const path = pathToLoss((sent as Record<string, unknown>)[name], value);
    if (path) return isList ? path : [name, ...path];
  }
  return undefined;
}

function lossIn({ requests, results }: Run): Sentence | undefined {
  const answer = requests.at(-1)?.answer;
  const result = results.at(-1)?.event;
  if (!answer || !result || !hasData(answer.data) || result.seq < answer.seq) return undefined;
  const got = result.data ?? 'null';
  // A response in which every field failed becomes null by itself.
  if (got === 'null' && answer.error !== undefined) return undefined;
  const path =
    countNulls(got) > countNulls(answer.data) || got === 'null'
      ? pathToLoss(decodeValue(answer.data), decodeValue(got))
      : undefined;
  return (
    path && [
      'The server sent ',
      path.length ? code(path.join('.')) : 'data',
      ', but the app got null. To see whether a resolver or an updater did that',
    ]
  );
}

/** A question that the run raises, and that only Graphcache's inside can answer. */
function openQuestion(run: Run, runById: RunLookup): Sentence | undefined {
  const { operation, results, requests, cause } = run;
  const loss = lossIn(run);
  if (loss) return loss;
  const answer = requests.at(-1)?.answer;
  // Graphcache holds back an optimistic mutation's result, and an exchange below it may be retrying after an error.
  const isDue = answer?.name === 'fetchSuccess' && !answer.optimistic && answer.error === undefined;
  if (isDue && !results.length && run.end === undefined && !run.isUnwatched && !run.isIncomplete)
    return ['The response came, but no result followed. To see whether an updater or a resolver threw'];
  if (operation.kind === 'query') {
    const isPutOff = cause.type === 'optimistic' && !run.hasCacheEvent && !results.length;
    return isPutOff ? ['To see which field the optimistic update lacks'] : undefined;
  }
  const effects = run.effects.slice(-20).flatMap((id) => runById(id) ?? []);
  if (effects.some((effect) => effect.cause.type === 'cache-update' && effect.requests.length))
    return ['To see what Graphcache dropped for this result, and why'];
  return !effects.length && leftAloneBy(run, runById).length
    ? ['Graphcache read no query again. To see what it stored, and whether an updater ran']
    : undefined;
}

/** Says where `withDevtools` would have the answer, and where it is there but cannot work. */
export const optIn: NoteRule = (runById) => ({
  notesOf(run) {
    const { client } = run.operation;
    const log = storeLogOf(client);
    if (log?.isUnsupported && run.events.some((event) => event.type === 'debug' && isUnsupported(event)))
      return [{ type: 'graphcache-unsupported', tone: 'aside', sentence: [UNSUPPORTED] }];
    const question = !log && client.cache === 'graphcache' && !run.override && openQuestion(run, runById);
    if (!question) return [];
    return [
      {
        type: 'needs-with-devtools',
        sentence: [...question, ', wrap the exchange in ', code('withDevtools'), ':'],
        code: OPT_IN,
      },
    ];
  },
});

import { decodeValue } from '../../protocol/decode-value';
import { type BlindSpot, blindSpotsAfter } from '../blind-spots';
import { bindingOf } from '../callers';
import { isRootType } from '../findings/type-names';
import type { Note, NoteRule } from '../rule';
import type { Run } from '../types';
import { forEachObject, hasData } from '../values';
import { code } from '../wording/quotes';
import type { Sentence } from '../wording/sentence';
import { subscriptionWithContext, typenamesOption } from '../wording/snippets';
import { listed } from '../wording/words';

const MAX_NOTES = 3;
const MAX_OBJECTS = 20;

type Fields = Record<string, unknown>;

interface Overlooked {
  /** The id of the query's run or of the mutation's, whichever this is not kept for. */
  run: number;
  spot: BlindSpot;
}

const returnedTypes = ({ invalidation }: Run): string[] =>
  invalidation?.typenames.filter((type) => !isRootType(type)) ?? [];

const describeSpot = ({ kind, path }: BlindSpot): Sentence =>
  kind === 'list'
    ? ['its list ', code(path.join('.')), ' is empty, so the cache cannot know its type']
    : ['its field ', code(path.join('.')), ' is null, so the cache cannot know its type'];

const typeOf = ({ kind }: BlindSpot): string => (kind === 'list' ? 'empty-list' : 'null-field');

function objectsIn({ results }: Run): Fields[] {
  const objects: Fields[] = [];
  forEachObject(decodeValue(results.at(-1)?.event.data), (object, path) => void (path.length && objects.push(object)));
  return objects;
}

/** The document cache adds no `__typename` to a subscription, so its objects may be known only by their fields. */
function likeness(sent: Fields, held: Fields): number {
  if (typeof sent.__typename === 'string') return sent.__typename === held.__typename ? 3 : 0;
  const names = Object.keys(sent);
  const shared = names.filter((name) => name in held);
  if (shared.length < 2 || shared.length < Math.min(names.length, Object.keys(held).length - 1)) return 0;
  return 'id' in sent && sent.id === held.id ? 2 : 1;
}

function subscriptionNote(run: Run, queries: Run[]): Note | undefined {
  const sent = objectsIn(run).slice(0, MAX_OBJECTS);
  const matches = queries.flatMap((query) =>
    objectsIn(query).map((held) => ({
      query,
      type: held.__typename,
      score: Math.max(0, ...sent.map((one) => likeness(one, held))),
    })),
  );
  const best = matches.reduce((most, { score }) => Math.max(most, score), 1);
  const holders = new Map(
    matches
      .filter(({ score, type }) => score === best && /^\w+$/.test(String(type ?? '')))
      .map(({ type, query }) => [String(type), query]),
  );
  const [first] = holders.keys();
  if (!first) return undefined;
  const held = [...holders]
    .slice(0, MAX_NOTES)
    .flatMap(([type, query], index) => [`${index ? ', or ' : ''}${type}, which `, query, ' holds']);
  const own = listed(returnedTypes(run));
  const isCertain = best === 3;
  // Many types have the same fields, and an app that has named a type knows better.
  if (own && !isCertain) return undefined;
  return {
    type: 'subscription-left-alone',
    sentence: [
      'A subscription invalidates only its ',
      code('additionalTypenames'),
      own ? `, here ${own}. ` : ', and this one has none. ',
      ...(isCertain ? ['It returned '] : ['Its result has no ', code('__typename'), ', but has the fields of ']),
      ...held,
      isCertain ? '' : '. If that is its type, name it',
    ],
    code: subscriptionWithContext(bindingOf(run), typenamesOption(first)),
  };
}

/** Says why the document cache did not refetch a query after a mutation or a subscription's result. */
export const leftAlone: NoteRule = (runById) => {
  const byMutation = new WeakMap<Run, Overlooked[]>();
  const byQuery = new WeakMap<Run, Overlooked>();

  const returnedNoType = (run: Run): Note | undefined => {
    const { invalidation, results } = run;
    if (!invalidation?.untouched.length || returnedTypes(run).length || !hasData(results.at(-1)?.event.data))
      return undefined;
    const sentence = [
      'It returned no object with a ',
      code('__typename'),
      ' and has no ',
      code('additionalTypenames'),
      ', so the document cache dropped nothing',
    ];
    return { type: 'nothing-invalidated', sentence };
  };

  return {
    onDebug(mutation, { name }) {
      const types =
        name === 'cacheInvalidation' && mutation.operation.kind === 'mutation' ? returnedTypes(mutation) : [];
      if (!types.length) return;
      const found: Overlooked[] = [];
      for (const [query, spot] of blindSpotsAfter(mutation)) {
        if (spot.isNested || (spot.typename && !types.includes(spot.typename))) continue;
        if (found.at(-1)?.run === query.id) continue;
        byQuery.set(query, { run: mutation.id, spot });
        if (found.length < MAX_NOTES) found.push({ run: query.id, spot });
      }
      if (found.length) byMutation.set(mutation, found);
    },

    notesOf(run) {
      const { kind } = run.operation;
      if (kind === 'subscription') {
        const queries = run.invalidation?.untouched.flatMap((id) => runById(id) ?? []) ?? [];
        return [queries.length > 0 && subscriptionNote(run, queries)].filter((note) => !!note);
      }
      if (kind === 'query') {
        const overlooked = byQuery.get(run);
        const mutation = runById(overlooked?.run);
        if (!overlooked || !mutation) return [];
        const lead = ['Not refetched when ', mutation, ` returned ${listed(returnedTypes(mutation))}: `];
        return [{ type: typeOf(overlooked.spot), sentence: [...lead, ...describeSpot(overlooked.spot)] }];
      }
      const notes = (byMutation.get(run) ?? []).map(
        ({ run: id, spot }): Note => ({
          type: typeOf(spot),
          sentence: [runById(id) ?? 'A query', ' was left alone, and ', ...describeSpot(spot)],
        }),
      );
      return [...notes, returnedNoType(run)].filter((note) => !!note);
    },
  };
};

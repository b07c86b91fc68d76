import { fieldLabel, keyLabel } from '../entities/labels';
import type { EntityKey, FieldName } from '../entities/types';
import { code } from '../wording/quotes';
import type { Sentence } from '../wording/sentence';
import type { Fact, Scene } from './fact';
import { callbackName, quoteCallback, quoteField, quoteFields, quoteKey, quotePlace } from './quotes';
import type { Gap } from './reports';

const MAX_MISSES = 3;

export const hasOwnResolver = ({ resolver, field }: Gap): boolean => resolver?.field.name === field.name;

const resolverOf = ({ resolver }: Gap): Sentence =>
  resolver ? ['the resolver on ', quoteCallback(resolver)] : ['a resolver'];

/** `the updater of DeleteTodo invalidated Todo:1`. */
function removal({ by, write, on, field, target, isPending }: Gap, scene: Scene): Sentence {
  const writer = scene.writer(write);
  const isOwn = writer === scene.run;
  const run = writer ?? 'an earlier run';
  const what = target ? quoteKey(target) : quotePlace(on, field);
  if (by === 'type') return ['Graphcache dropped ', what, ' with its whole type', ...(isOwn ? [] : [' after ', run])];
  if (by === 'error')
    return [
      ...(isOwn ? ['the response'] : ['the response of ', run]),
      ' had an error for ',
      what,
      ', and Graphcache keeps no value for such a field',
    ];
  if (isPending) return ['the optimistic update of ', run, ' removed ', what];
  if (by === 'updater') return [...(isOwn ? ['its updater'] : ['the updater of ', run]), ' invalidated ', what];
  return [what, ' went when the result of ', run, ' was written'];
}

/** Why a read found nothing, as a clause. */
export function gapReason(gap: Gap, scene: Scene): Sentence {
  const { why, on, field, target, stored, __typename, write } = gap;
  const writer = scene.writer(write) ?? 'an earlier run';
  if (why === 'errorNull')
    return [quotePlace(on, field), ' is null in the store, from an error in the response of ', writer];
  if (why === 'unresolved' && write === undefined) return [...resolverOf(gap), ' returned nothing'];
  if (why === 'list') return [...resolverOf(gap), ' returned a list, where the field is one object'];
  if (why === 'untyped')
    return [...resolverOf(gap), ' returned something that is neither a key nor an object with a ', code('__typename')];
  if (why === 'unkeyable') {
    const keyer: Sentence = gap.hasCustomKey
      ? [' that ', code(`keys.${__typename}`), ' cannot key']
      : [' with no ', code('id'), ' to key it by'];
    const has = gap.has?.length ? [' (it has only ', ...quoteFields(gap.has), ')'] : [];
    return [...resolverOf(gap), ` returned a ${__typename}`, ...keyer, ...has];
  }
  if (gap.by === 'optimistic' && !target)
    return ['the optimistic ', quoteKey(on), ' of ', writer, ' has no ', quoteField(field)];
  if (write !== undefined && stored !== null) return removal(gap, scene);
  if (target && hasOwnResolver(gap)) {
    const beside = stored ? [' (the response is stored as ', quoteKey(stored), ')'] : [];
    return [...resolverOf(gap), ' points to ', quoteKey(target), ', which is not in the store', ...beside];
  }
  if (target) return [quotePlace(on, field), ' links to ', quoteKey(target), ', which is not in the store'];
  if (gap.isMerged)
    return [
      ...resolverOf(gap),
      ' merged in ',
      quoteKey(on),
      ' from another page or query, and that has no ',
      quoteField(field),
    ];
  return [quoteKey(on), ' has no ', quoteField(field), ' in the store'];
}

/** A re-read for an optimistic update that missed. Graphcache announces neither a hit nor a miss for it. */
function putOffFact(gap: Gap, scene: Scene): Fact {
  const { run } = scene;
  const mutation = scene.writer(gap.isPending ? gap.write : undefined) ?? scene.runById(run.cause.run);
  const isLacking = gap.why === 'absent' && (gap.by === 'optimistic' || gap.write === undefined);
  const reason: Sentence = isLacking
    ? [gap.by ? 'The optimistic ' : '', quoteKey(gap.on), ' has no ', quoteField(gap.field)]
    : ['The query missed because ', ...gapReason(gap, scene)];
  const sentence: Sentence = [
    ...reason,
    ', and Graphcache sends no request during an optimistic update. So ',
    run,
    ' does not change until ',
    mutation ?? 'the mutation',
    ' has finished.',
  ];
  const isFault = isLacking && run.cause.type === 'optimistic';
  const name = `${mutation?.operation.label} ${scene.label}`;
  return { type: 'put-off', sentence, fault: isFault ? { type: 'optimistic-lacks-field', name } : undefined };
}

function missFact(missing: { field: FieldName; on: EntityKey }, gap: Gap | undefined, scene: Scene): Fact {
  const { field, on } = gap ?? missing;
  const sentence: Sentence = ['Graphcache had no value for ', quoteField(field), ' on ', quoteKey(on)];
  if (gap?.why === 'unresolved' && gap.write === undefined) sentence.push(', nor had its resolver');
  else if (gap && (gap.why !== 'absent' || gap.write !== undefined)) sentence.push(': ', ...gapReason(gap, scene));
  else if (gap?.cached?.length) sentence.push(', only for ', ...quoteFields(gap.cached));
  else if (gap?.resolver)
    sentence.push(', which it reached through the resolver on ', code(callbackName(gap.resolver)));
  return { type: 'cache-miss', sentence: [...sentence, '.'] };
}

const placeText = ({ on, field }: { on: EntityKey; field: FieldName }): string =>
  `${keyLabel(on)}.${fieldLabel(field)}`;

/** What a read from the store lacked, and the nulls in it that came from errors. */
export function readFacts(missing: { field: FieldName; on: EntityKey }[], gaps: Gap[], scene: Scene): Fact[] {
  const { run } = scene;
  const lacks = gaps.filter(({ why }) => why !== 'errorNull');
  const [first] = lacks;
  if (first && !run.hasCacheEvent && (first.isPending || run.cause.type === 'optimistic'))
    return [putOffFact(first, scene)];

  const gapFor = (one: (typeof missing)[number]): Gap | undefined =>
    lacks.find((gap) => placeText(gap) === placeText(one)) ?? (missing.length === 1 ? first : undefined);
  // Each item of a list lacks the same field, and the first stands for them all.
  const distinct = missing.filter(
    (one, index) => missing.findIndex(({ field }) => field.name === one.field.name) === index,
  );
  const facts = distinct.slice(0, MAX_MISSES).map((one) => missFact(one, gapFor(one), scene));
  if (distinct.length > MAX_MISSES)
    facts.push({ type: 'more', tone: 'aside', sentence: ['More missing fields are listed under Events.'] });
  const error = gaps.find(({ why }) => why === 'errorNull');
  if (error)
    facts.push({
      type: 'null-from-error',
      sentence: [...gapReason(error, scene), '. A cached result comes without that error.'],
    });
  return facts;
}

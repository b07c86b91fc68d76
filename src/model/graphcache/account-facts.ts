import { keyLabel } from '../entities/labels';
import { code } from '../wording/quotes';
import type { Sentence } from '../wording/sentence';
import type { Fact, Scene } from './fact';
import { callbackName, joined, quoteCallback, quoteField, quoteFields, quoteKey } from './quotes';
import type { Account } from './reports';
import { misplacedFacts, updaterFacts } from './updater-facts';

const MAX_ENTITIES = 2;

/** `added Todo:3 and changed todos on Query`. */
function describeChanges({ changed, changedCount }: Account): Sentence {
  const shown = changed.slice(0, MAX_ENTITIES);
  const verbOf = ({ isNew, isRemoved }: (typeof shown)[number]): string =>
    isNew ? 'added ' : isRemoved ? 'removed ' : 'changed ';
  const parts = shown.map((change, index): Sentence => {
    const { on, fields, isNew, isRemoved } = change;
    const before = shown[index - 1];
    const verb = before && verbOf(before) === verbOf(change) && changedCount === shown.length ? '' : verbOf(change);
    return [verb, ...(fields.length && !isNew && !isRemoved ? [...quoteFields(fields), ' on '] : []), quoteKey(on)];
  });
  const more = changedCount - parts.length;
  if (more > 0) parts.push([`changed ${more.toLocaleString('en-US')} more ${more > 1 ? 'entities' : 'entity'}`]);
  return joined(parts);
}

/** `Mutation.addTodo has no updater`, if that is so of every root field. */
function noUpdater({ roots }: Account): Sentence | undefined {
  if (!roots.length || roots.some(({ hasUpdater }) => hasUpdater)) return undefined;
  const names = [...new Set(roots.map(callbackName))];
  return [...joined(names.map(code)), names.length > 1 ? ' have no updater' : ' has no updater'];
}

function droppedTypeFacts({ droppedTypes, roots }: Account, { label }: Scene): Fact[] {
  return droppedTypes.map(({ __typename, count, on, isNew, field }) => ({
    type: 'type-dropped',
    sentence: [
      ...(isNew
        ? [`${label} returned `, quoteKey(on), `, a new ${__typename} to the cache,`]
        : [`${label} returned `, quoteKey(on), ', which Graphcache took for new because nothing linked to it,']),
      ' and ',
      code(`${roots[0]?.__typename ?? 'Mutation'}.${field.name}`),
      ` has no updater, so Graphcache dropped every other ${__typename} that it held (${count.toLocaleString('en-US')}).`,
    ],
  }));
}

function unlinkedFacts(account: Account, scene: Scene): Fact[] {
  const { unlinked, droppedTypes, dropped, roots } = account;
  const lacksUpdater = noUpdater(account);
  const updater = roots.find(({ hasUpdater }) => hasUpdater);
  const seen = new Set(droppedTypes.map(({ __typename }) => __typename));
  return unlinked
    .flatMap(({ on, __typename, lists, emptyLists }): Fact[] => {
      // A query that lost data is fetched again, and so gets the entity from the server.
      const stale = scene.queries(lists.filter((key) => !dropped.includes(key)));
      const empty = lists.length ? [] : scene.queries(emptyLists.filter((key) => !dropped.includes(key)));
      const isSettled =
        !stale.length && (seen.has(__typename) ? !empty.length : lists.length > 0 || (!lacksUpdater && !empty.length));
      if (isSettled || (updater && dropped.length && !stale.length)) return [];
      seen.add(__typename);
      const sentence: Sentence = [quoteKey(on), ' was stored, but no list links to it and '];
      sentence.push(
        ...(lacksUpdater ?? (updater ? ['the updater for ', quoteCallback(updater), ' did not link it'] : [])),
      );
      if (stale.length)
        sentence.push(
          ', so ',
          ...joined(stale),
          stale.some((query) => scene.hasSetOff(query)) ? ' did not get it.' : ' did not change.',
        );
      else if (empty.length) sentence.push('. The empty list of ', ...joined(empty), ' stays empty.');
      else sentence.push('.');
      return [{ type: 'unlinked-entity', sentence }];
    })
    .slice(0, MAX_ENTITIES);
}

function unchangedFact(account: Account, scene: Scene): Fact {
  const lacksUpdater = noUpdater(account);
  const [left] = account.leftOut;
  const type = 'nothing-changed';
  if (!account.returned) {
    const reason = lacksUpdater ? [' and ', ...lacksUpdater] : [];
    return {
      type,
      sentence: ['The result holds no entity with a key', ...reason, ', so nothing changed in Graphcache.'],
    };
  }
  const end: Sentence = lacksUpdater ? [' ', ...lacksUpdater, '.'] : [];
  if (!left) return { type, sentence: ['Graphcache held all of these values already, so nothing changed.', ...end] };
  const readers = scene.queries(left.queries);
  const isKeyOnly = left.returned.every(({ name }) => name === 'id' || name === '_id');
  return {
    type,
    sentence: [
      `${scene.label} returned only `,
      ...quoteFields(left.returned),
      ' for ',
      quoteKey(left.on),
      isKeyOnly ? ', so nothing changed. ' : ', as Graphcache held them already, so nothing changed. ',
      ...(readers.length ? joined(readers) : ['A query in use']),
      readers.length > 1 ? ' also read ' : ' also reads ',
      ...quoteFields([
        ...left.given,
        ...left.fields.filter((one) => !left.given.some(({ name }) => name === one.name)),
      ]),
      '.',
      ...end,
    ],
  };
}

/** Where something changed, a field that was left out matters only if the mutation was given another value for it. */
function leftOutFacts({ leftOut, dropped }: Account, scene: Scene): Fact[] {
  const left = leftOut.find(({ given }) => given.length);
  if (!left || dropped.length) return [];
  const sentence: Sentence = [
    `${scene.label} was given `,
    ...quoteFields(left.given),
    ' as an argument, but does not return that field for ',
    quoteKey(left.on),
    ', so Graphcache keeps the value that it had.',
  ];
  return [{ type: 'field-left-out', sentence, runs: scene.queries(left.queries).slice(0, 3) }];
}

function outrankedFact({ on, field, write }: NonNullable<Account['outranked']>, scene: Scene): Fact {
  const writer = scene.writer(write) ?? 'another operation';
  const sentence = [
    'Queries do not get the ',
    quoteField(field),
    ' that this result has for ',
    quoteKey(on),
    ': Graphcache ranks the value from ',
    writer,
    ' above it.',
  ];
  return { type: 'outranked', sentence };
}

/** What the result of a mutation or subscription did to the store, and did not do. */
export function accountFacts(account: Account, scene: Scene): Fact[] {
  const { roots, updaters, changedCount, outcome } = account;
  const misplaced = roots.flatMap((root) => misplacedFacts(root, scene.run.operation.kind));
  const explained = [...droppedTypeFacts(account, scene), ...unlinkedFacts(account, scene)];
  const facts = [...misplaced, ...updaterFacts(account), ...explained];
  if (outcome?.verdict === 'rolledBack' && scene.run.results.at(-1)?.event.error !== undefined) return facts;
  // The store shows the later update, so it does not tell what this result changed.
  if (outcome?.verdict === 'covered') return facts;
  if (account.outranked) facts.push(outrankedFact(account.outranked, scene));
  if (!changedCount && account.outranked) return facts;
  if (!changedCount)
    return updaters.length && !account.leftOut.length ? facts : [...facts, unchangedFact(account, scene)];
  // The note on the optimistic update names these changes.
  if (!explained.length && !updaters.length && outcome?.verdict !== 'confirmed') {
    const lacksUpdater = noUpdater(account);
    const end = lacksUpdater ? ['. ', ...lacksUpdater, '.'] : ['.'];
    facts.push({
      type: 'store-changed',
      sentence: ['Graphcache ', ...describeChanges(account), ...end],
    });
  }
  return [...facts, ...leftOutFacts(account, scene)];
}

/** `final` is the account of the server's result, once that has been written. */
export function optimisticFact(predicted: Account, final: Account | undefined, hasFailed: boolean): Fact {
  const type = 'optimistic';
  if (!predicted.changedCount) {
    const reason: Sentence = predicted.returned
      ? [': the values that it gave for the selected fields were there already.']
      : [': it returned no entity with a ', code('__typename'), ' and a key that the mutation selects fields of.'];
    return { type, sentence: ['The optimistic function ran, but changed nothing', ...reason] };
  }
  const sentence: Sentence = ['The optimistic update ', ...describeChanges(predicted)];
  const { verdict, differs = [] } = final?.outcome ?? {};
  if (verdict === 'confirmed') sentence.push(", and the server's result confirmed it.");
  else if (verdict === 'covered') sentence.push('. A later optimistic update covered it.');
  else if (verdict === 'rolledBack')
    sentence.push(
      hasFailed
        ? '. It was rolled back, because the mutation failed.'
        : ". It was rolled back: the server's result does not make that change.",
    );
  else if (verdict) {
    const [first] = differs;
    const same = first ? differs.filter(({ on }) => keyLabel(on) === keyLabel(first.on)) : [];
    const detail = first
      ? [', with another value for ', ...joined(same.map(({ field }) => quoteField(field))), ' on ', quoteKey(first.on)]
      : [];
    sentence.push(". The server's result replaced it", ...detail, '.');
  } else sentence.push('.');
  return { type, sentence };
}

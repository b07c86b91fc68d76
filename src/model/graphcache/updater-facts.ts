import { MASKED } from '../../protocol/mask';
import { fieldLabel, keyLabel } from '../entities/labels';
import { code, quoteText } from '../wording/quotes';
import type { Sentence } from '../wording/sentence';
import type { Fact } from './fact';
import { callbackName, joined, quoteCallback, quoteField, quoteFields, quoteKey, quotePlace } from './quotes';
import type { Account, Call, Failure, RootField, Updater } from './reports';

const MAX_MISSES = 2;

const hasMissed = (call: Call): boolean =>
  call.call === 'updateQuery' ? !!call.gotNull && !!call.wroteNothing : call.call === 'invalidate' && !call.matched;

function describeCall({ call, on, field, __typename, added = [], removed = [], wroteNothing }: Call): Sentence[] {
  if (__typename) return [[`invalidated every ${__typename}`]];
  if (!on || wroteNothing) return [];
  const place = quotePlace(on, field);
  if (call === 'invalidate') return [['invalidated ', place]];
  if (call !== 'link') return [['wrote ', place]];
  const some = (keys: typeof added): Sentence =>
    keys.length > 3 ? [quoteKey(keys[0] ?? on), ' and others'] : joined(keys.map(quoteKey));
  const changes: Sentence[] = [];
  if (added.length) changes.push(['linked ', place, ' to ', ...some(added)]);
  if (removed.length) changes.push(['unlinked ', ...some(removed), ' from ', place]);
  return changes.length ? changes : [['linked ', place, ' again']];
}

/** `…, which is not cached; todos(limit: 20) is`. */
const notCached = ({ cached }: Call): Sentence =>
  cached?.length ? ['is not cached; ', ...quoteFields(cached), cached.length > 1 ? ' are' : ' is'] : ['is not cached'];

/** Why a read in an updater found nothing. */
function whyNothing(call: Call): Sentence {
  const { on, field, matched } = call;
  if (!on) return ['what it was given has no key'];
  const isQuery = call.call === 'updateQuery' || call.call === 'readQuery';
  if (matched && call.call === 'resolve') return [quotePlace(on, field), ' is null'];
  if (matched) return [`the cache lacks one of the fields that the ${isQuery ? 'query' : 'fragment'} selects`];
  if (isQuery && field)
    return [
      'that query is not cached: ',
      quoteField(field),
      ...(call.cached?.length ? [' ', ...notCached(call)] : [' is not in the store']),
    ];
  return [quotePlace(on, field), ' ', ...notCached(call)];
}

function missedFact(updater: Updater, call: Call, account: Account): Fact {
  const { on, field, __typename } = call;
  const subject: Sentence = ['The updater for ', quoteCallback(updater)];
  if (call.call === 'updateQuery') {
    const sentence = [
      ...subject,
      ' wrote nothing with ',
      code('updateQuery'),
      ', which gave it null because ',
      ...whyNothing(call),
      '.',
    ];
    return { type: 'updater-missed', sentence };
  }
  if (on && !field && call.isNearMiss) {
    const sentence = [
      ...subject,
      ' invalidated ',
      quoteKey(on),
      ', which removed nothing: this version of Graphcache takes that for the name of a type.',
    ];
    return {
      type: 'updater-missed',
      sentence,
      fault: { type: 'invalidation-missed', name: callbackName(updater), variant: 'root' },
    };
  }
  if (!on || !field) {
    const target = on ? quoteKey(on) : code(__typename ?? '?');
    return {
      type: 'updater-missed',
      sentence: [...subject, ' invalidated ', target, ', which matched nothing in the cache.'],
    };
  }
  const target = on.steps.length || on.rest ? quotePlace(on, field) : quoteField(field);
  const verb = call.call === 'link' ? ' linked ' : ' invalidated ';
  const sentence = [...subject, verb, target, ', which ', ...notCached(call), '.'];
  // An updater may well try several sets of arguments, of which some are not in use.
  const isCovered = account.updaters.some(({ calls }) =>
    calls.some(
      (other) =>
        other.matched &&
        other.on &&
        keyLabel(other.on) === keyLabel(on) &&
        (!other.field || other.field.name === field.name),
    ),
  );
  if (!call.isNearMiss || isCovered || call.call !== 'invalidate') return { type: 'updater-missed', sentence };
  const name = `${callbackName(updater)} ${field.name}`;
  return { type: 'updater-missed', sentence, fault: { type: 'invalidation-missed', name } };
}

/** An invalidation removes what the same updater has just written, before any query can read it. */
function undoneFacts(updater: Updater): Fact[] {
  const placeOf = ({ on, field }: Call): string => (on ? quotePlace(on, field).text : '');
  const undoing = updater.calls.find(
    (call, index) =>
      call.call === 'invalidate' &&
      call.on &&
      !placeOf(call).includes(MASKED) &&
      updater.calls
        .slice(0, index)
        .some(
          (earlier) => earlier.call !== 'invalidate' && !earlier.wroteNothing && placeOf(earlier) === placeOf(call),
        ),
  );
  if (!undoing?.on) return [];
  const sentence = [
    'Invalidating ',
    quotePlace(undoing.on, undoing.field),
    ' removed what the updater had just written there, so no query shows that. They keep their last result until they have been fetched again.',
  ];
  return [{ type: 'updater-undone', sentence }];
}

/** What each updater did, and which of its calls came to nothing. */
export function updaterFacts(account: Account): Fact[] {
  return account.updaters.flatMap((updater): Fact[] => {
    const { calls, callCount, isAsync } = updater;
    const isOffTarget = (call: Call): boolean => hasMissed(call) || (call.call === 'link' && !!call.isNearMiss);
    const misses = calls.filter(isOffTarget).map((call) => missedFact(updater, call, account));
    const done = calls.filter((call) => !isOffTarget(call)).flatMap(describeCall);
    const subject: Sentence = ['The updater for ', quoteCallback(updater)];
    const facts = misses.toSorted((a, b) => +!a.fault - +!b.fault).slice(0, MAX_MISSES);
    if (done.length) {
      const sentence = [...subject, ' ', ...joined(done, 3, done.length + callCount - calls.length), '.'];
      facts.push({ type: 'updater', sentence }, ...undoneFacts(updater));
    } else if (!misses.length) {
      const rest = isAsync
        ? ' is async, and wrote nothing before its first await. Graphcache does not wait for it.'
        : ' ran, and wrote nothing.';
      facts.push({ type: 'updater', sentence: [...subject, rest] });
    }
    return facts;
  });
}

export function misplacedFacts(root: RootField, kind: string): Fact[] {
  const { __typename, field, misplaced, misplacedOptimistic } = root;
  const facts: Fact[] = [];
  const type = 'misplaced-updater';
  const name = callbackName(root);
  if (misplaced) {
    const where = misplaced.__typename;
    const reason: Sentence =
      where === __typename
        ? [
            quoteCallback(root),
            ' has no updater. There is one named ',
            code(misplaced.field.name),
            ', but Graphcache goes by the name of the field in the schema.',
          ]
        : [
            'The updater for ',
            code(field.name),
            ' did not run: it is ',
            ...(where ? ['under ', code(where)] : ['directly under ', code('updates')]),
            `, but Graphcache's root type for a ${kind} is `,
            code(__typename),
            '.',
          ];
    const doubtful: Sentence = [
      quoteCallback(root),
      ' has no updater. The one for ',
      code(`${where}.${field.name}`),
      ` does not run for a ${kind}.`,
    ];
    facts.push(
      misplaced.isSure
        ? { type, sentence: reason, fault: { type, name, variant: name } }
        : { type, sentence: where === __typename ? reason : doubtful },
    );
  }
  if (misplacedOptimistic?.isSure) {
    const sentence = [
      'The optimistic function for ',
      code(field.name),
      ' did not run: it is under ',
      code(__typename),
      ', but belongs directly under ',
      code('optimistic'),
      '.',
    ];
    facts.push({ type, sentence, fault: { type, name: `optimistic ${name}`, variant: `optimistic.${field.name}` } });
  } else if (misplacedOptimistic) {
    const sentence = [
      code(field.name),
      ' has no optimistic function. There is one named ',
      code(fieldLabel(misplacedOptimistic.field)),
      ', but Graphcache goes by the name of the field in the schema.',
    ];
    facts.push({ type, sentence });
  }
  return facts;
}

const ROLES = { updater: 'The updater for ', optimistic: 'The optimistic function for ', resolver: 'The resolver on ' };

export function failureFact(failure: Failure): Fact {
  const { role, error, after, isLate } = failure;
  const subject = [ROLES[role], quoteCallback(failure)];
  const thrown = ['“', quoteText(error), '”'];
  const sentence: Sentence = isLate
    ? [...subject, ' is async, and used the cache after Graphcache had finished with it. That threw ', ...thrown, '.']
    : [...subject, ' threw ', ...thrown, '.'];
  if (after) {
    const value = after.call === 'resolve' && !after.matched ? 'undefined' : 'null';
    sentence.push(' Just before, ', code(after.call), ` gave it ${value}, because `, ...whyNothing(after), '.');
  }
  const variant = isLate ? 'late' : after?.call === 'updateQuery' ? 'updateQuery' : after && 'read';
  const type = 'cache-callback-threw';
  return { type, sentence, fault: { type, name: `${role} ${callbackName(failure)}`, variant } };
}

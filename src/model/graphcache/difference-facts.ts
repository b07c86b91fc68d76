import { code } from '../wording/quotes';
import type { Sentence } from '../wording/sentence';
import { plural } from '../wording/words';
import type { Fact, Scene } from './fact';
import { gapReason, hasOwnResolver } from './gap-facts';
import { callbackName, quoteCallback, quoteField, quoteKey } from './quotes';
import type { Difference, Gap } from './reports';

const TYPE = 'result-differs';
const MAX_FACTS = 3;

const KEEP_NULL = `// In the resolver, let a stored null stand:
if (cache.resolve(info.parentKey, info.fieldName, args) === null) return null;`;

/** A resolver that loses what the server has just sent is wrong. An updater may mean to invalidate its result. */
function faultOf(gap: Gap): Fact['fault'] {
  if (!gap.resolver || gap.write !== undefined) return undefined;
  const name = callbackName(gap.resolver);
  if (gap.why === 'absent') return gap.isMerged ? { type: 'page-lacks-field', name } : undefined;
  // A resolver that points to an entity by its id is the usual way, although it loses the server's null.
  if (gap.why === 'gone' && (!hasOwnResolver(gap) || gap.stored === null)) return undefined;
  return { type: 'resolver-lost-data', name, variant: gap.why };
}

function culpritOf({ by, resolver, on, write, lengths, gotNull }: Difference, scene: Scene): Sentence {
  const entity = on ? quoteKey(on) : 'the entity';
  if (by === 'resolver' && resolver) {
    const verb = gotNull
      ? 'returned null'
      : lengths && lengths[1] > lengths[0]
        ? 'merged in other pages'
        : 'changed it';
    const isRefresh = verb.startsWith('merged') && scene.run.info.policy === 'network-only';
    return [
      'the resolver on ',
      quoteCallback(resolver),
      ` ${verb}`,
      isRefresh ? ' as they are cached. This request refreshed only its own page' : '',
    ];
  }
  if (by === 'optimistic')
    return ['the optimistic update of ', scene.writer(write) ?? 'another mutation', ' covers ', entity];
  if (by === 'outranked')
    return ['Graphcache ranks what ', scene.writer(write) ?? 'another operation', ' wrote on ', entity, ' above it'];
  if (by === 'updater') return ['an updater wrote over it on ', entity];
  if (by === 'sharedKey')
    return ['the response has different objects with the one key ', entity, ', and Graphcache keeps the last'];
  if (by === 'fragment')
    return [
      'Graphcache could not tell that its fragment applies to ',
      entity,
      '. The ',
      code('possibleTypes'),
      ' or ',
      code('schema'),
      ' option tells it',
    ];
  return ['Graphcache read something else back from its store'];
}

function differenceFact(difference: Difference, scene: Scene): Fact {
  const { path, gotNull, gap, lengths, by } = difference;
  const place = code(path.map(({ name }) => name).join('.'));
  if (by === 'fragment')
    return {
      type: TYPE,
      sentence: ['The server sent ', place, ', but the app did not get it: ', ...culpritOf(difference, scene), '.'],
    };
  if (gotNull) {
    const sent: Sentence =
      gap?.stored === null ? ['null for ', quoteField(gap.field)] : path.length ? [place] : ['data'];
    const reason = gap
      ? gapReason(gap, scene)
      : by
        ? culpritOf(difference, scene)
        : ['Graphcache could not read it back from its store'];
    const end = path.length ? ', so the app got null there.' : ', so the app got null as its data.';
    return {
      type: TYPE,
      sentence: ['The server sent ', ...sent, ', but ', ...reason, end],
      code: gap?.stored === null ? KEEP_NULL : undefined,
      fault: gap && faultOf(gap),
    };
  }
  const lead: Sentence = lengths
    ? [
        `The server sent ${plural(lengths[0], 'item')} in `,
        place,
        `, and the app got ${lengths[1].toLocaleString('en-US')}: `,
      ]
    : ['The app got another value for ', place, ' than the server sent: '];
  // The fields of a mutation run in turn, and may each return one entity as it was by then.
  const isFault = by === 'sharedKey' && scene.run.operation.kind === 'query';
  const name = `${scene.label} ${difference.on?.lead}`;
  return {
    type: TYPE,
    sentence: [...lead, ...culpritOf(difference, scene), '.'],
    fault: isFault ? { type: 'shared-key', name } : undefined,
  };
}

/** Where the app got something other than what the server sent. What was lost comes before what was changed. */
export const differenceFacts = (differences: readonly Difference[], scene: Scene): Fact[] =>
  differences
    .toSorted((a, b) => +b.gotNull - +a.gotNull)
    .slice(0, MAX_FACTS)
    .map((difference) => differenceFact(difference, scene));

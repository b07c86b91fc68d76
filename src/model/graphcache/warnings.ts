import type { EventOf } from '../../protocol/events';
import { STORE_WARNING } from '../../protocol/graphcache';
import { warningsIn } from '../entities/store-events';
import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import type { Finding, Fix, Run } from '../types';
import type { Sentence } from '../wording/sentence';
import { quoteMessage } from './quotes';
import { type Report, reportOf } from './reports';

export interface Warning {
  sentence: Sentence;
  /** Graphcache's number for this kind of warning. */
  number: number | undefined;
  /** The same for each entity that it is given about. */
  name: string;
  /** Set on the warning that an object of this type has no key. */
  unkeyedType?: string;
}

const MAX_PROVISIONAL = 20;

const INVALID_RESOLVER_VALUE = 9;
const INVALID_KEY = 15;
const UNKNOWN_UPDATES_TYPE = 21;

export function warningOf(event: EventOf<'debug'>): Warning | undefined {
  const [parts] = event.name === STORE_WARNING ? warningsIn([event]) : [];
  if (!parts) return undefined;
  const text = parts.filter((part) => typeof part === 'string').join('');
  const number = Number(/#(\d+)$/.exec(text)?.[1]) || undefined;
  // The run shows where it was caused, and the fix gives its number.
  const shown = parts.map((part, index) =>
    typeof part === 'string' && index === parts.length - 1
      ? part.replace(/(\n\(Caused At: [^\n]*)?\nhttps:\S*$/, '')
      : part,
  );
  return {
    sentence: ['Graphcache: ', quoteMessage(shown)],
    number,
    name: text.replace(/\n\(Caused At.*/s, '').slice(0, 500),
    unkeyedType: number === INVALID_KEY ? /config for `(\w+)`/.exec(text)?.[1] : undefined,
  };
}

const WRITE_FIX: Fix = {
  text: 'Give the cache every field that the query or fragment selects, and a __typename and a key in each object. For a result that an updater puts in a list, select those fields in the mutation.',
  code: "cache.writeFragment(gql`fragment _ on Todo { id owner { id } }`, { id, owner: { __typename: 'User', id: ownerId } });",
};

const FIXES: Record<number, Fix> = {
  12: WRITE_FIX,
  13: WRITE_FIX,
  14: WRITE_FIX,
  16: {
    text: 'Tell Graphcache which types each interface or union stands for, with possibleTypes or with schema.',
    code: "cacheExchange({ possibleTypes: { Node: ['Todo', 'User'] } });",
  },
};

const numbers = new WeakMap<Finding, number | undefined>();

/** Whether a report shows the mistake behind an earlier warning at work. Its own finding then says more. */
function supersedes({ account, differences }: Report, { message }: Finding, number: number | undefined): boolean {
  if (number === UNKNOWN_UPDATES_TYPE)
    return !!account?.roots.some(
      ({ misplaced }) => misplaced?.isSure && message.includes(`The type \`${misplaced.__typename}\``),
    );
  return !!differences?.some(({ gap }) => gap?.why === 'untyped' && message.includes(`.${gap.field.name}`));
}

function watch({ report, withdraw }: FindingTools): Watcher {
  const provisional = new Map<Finding, Run>();
  return {
    onDebug(run, event) {
      const warning = warningOf(event);
      // The rule for missing keys takes that warning, so that one mistake is one finding.
      if (warning && !warning.unkeyedType) {
        const finding = report(`${clientKey(run.operation.client)} ${warning.name}`, warning.sentence, [run]);
        numbers.set(finding, warning.number);
        const mayBeSuperseded = warning.number === UNKNOWN_UPDATES_TYPE || warning.number === INVALID_RESOLVER_VALUE;
        if (mayBeSuperseded && provisional.size < MAX_PROVISIONAL) provisional.set(finding, run);
      }
      const seen = provisional.size ? reportOf(event) : undefined;
      for (const [finding, warned] of seen ? provisional : []) {
        if (!seen || !supersedes(seen, finding, numbers.get(finding))) continue;
        withdraw(finding, warned);
        provisional.delete(finding);
      }
    },
  };
}

export const graphcacheWarning: FindingRule = {
  type: 'graphcache-warning',
  title: 'Graphcache gave a warning',
  fix: 'Correct the option, the field or the data that the warning names.',
  example: "// urql's manual explains each warning, on the page “Errors” of its part on Graphcache.",
  fixFor(finding) {
    const number = numbers.get(finding);
    const general = {
      text: this.fix,
      code: number ? `// See number ${number} on the page “Errors” of Graphcache's manual.` : this.example,
    };
    return FIXES[number ?? 0] ?? general;
  },
  watch,
};

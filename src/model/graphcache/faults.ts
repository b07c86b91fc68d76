import type { EventOf } from '../../protocol/events';
import { STORE_MISS } from '../../protocol/graphcache';
import { clientKey } from '../finding-list';
import { evidenceOf, type FindingRule, type RunLookup } from '../rule';
import type { Finding, Fix, Run } from '../types';
import { factsOf } from './event-facts';
import type { Fact, FaultType } from './fact';
import { hasReport } from './reports';

interface Guide extends Fix {
  title: string;
  /** A better fix for one variant of the fault. */
  fixOf?(variant: string): Fix | undefined;
}

const among = (fixes: Record<string, Fix>) => (variant: string) =>
  Object.hasOwn(fixes, variant) ? fixes[variant] : undefined;

const ROOT_NAMES =
  'Graphcache takes the names of the root types from its schema option, and with none uses Mutation and Subscription.';

const GUIDES: Record<FaultType, Guide> = {
  'cache-callback-threw': {
    title: 'An updater or resolver threw',
    text: 'An exception stops Graphcache in the middle of its work. Mend the function, and allow for a result that is null, as it is when the mutation fails.',
    code: `addTodo(result, _args, cache) {
  if (!result.addTodo) return;
  cache.invalidate('Query', 'todos');
}`,
    fixOf: among({
      updateQuery: {
        text: 'updateQuery passes null when its query is not in the cache with these variables. Return null then.',
        code: 'cache.updateQuery({ query, variables }, (data) => data && { ...data, todos: [...data.todos, todo] });',
      },
      read: {
        text: 'A read from the cache gives null or undefined for what has not been fetched yet. Check for that first.',
        code: `const todos = cache.resolve('Query', 'todos');
if (Array.isArray(todos)) cache.link('Query', 'todos', [...todos, result.addTodo]);`,
      },
      late: {
        text: 'The cache can be used only until the updater returns. Do the writes at once, with no await before them.',
        code: "deleteTodo: (_result, { id }, cache) => cache.invalidate({ __typename: 'Todo', id })",
      },
    }),
  },
  'misplaced-updater': {
    title: 'Updater is where Graphcache does not look',
    text: "Put the updater under the name of the root type: the one in Graphcache's schema option or, with none, Mutation or Subscription.",
    code: 'cacheExchange({ updates: { Mutation: { addTodo(result, args, cache) {} } } });',
    fixOf(place) {
      const [type, field] = place.split('.');
      return type === 'optimistic'
        ? {
            text: 'Unlike updaters, optimistic functions stand under no type. Put it directly under optimistic.',
            code: `cacheExchange({ optimistic: { ${field}(args, cache) {} } });`,
          }
        : {
            text: `Put the updater under ${type}. ${ROOT_NAMES}`,
            code: `cacheExchange({ updates: { ${type}: { ${field}(result, args, cache) {} } } });`,
          };
    },
  },
  'invalidation-missed': {
    title: 'Invalidation matched nothing',
    text: 'cache.invalidate needs exactly the arguments that the field is cached with. To reach it whatever its arguments, list the fields first.',
    code: `for (const { fieldName, fieldKey } of cache.inspectFields('Query'))
  if (fieldName === 'todos') cache.invalidate('Query', fieldKey);`,
    fixOf: among({
      root: {
        text: 'To empty the root, invalidate each of its fields.',
        code: "for (const { fieldKey } of cache.inspectFields('Query')) cache.invalidate('Query', fieldKey);",
      },
    }),
  },
  'resolver-lost-data': {
    title: "A resolver lost the server's data",
    text: 'Return the __typename, with the fields and values that the type is keyed by: id, or those that its function in keys reads.',
    code: "tag: (_parent, { code }) => ({ __typename: 'Tag', code })",
    fixOf: among({
      unresolved: {
        text: "A resolver's undefined is a miss, even just after a response. Fall back on what is stored. relayPagination and simplePagination return undefined for a query that gives none of their arguments.",
        code: `const paginate = relayPagination();
const todos = (parent, args, cache, info) =>
  paginate(parent, args, cache, info) ??
  cache.resolve(info.parentKey, info.fieldName, Object.keys(args).length ? args : null);`,
      },
      list: {
        text: 'simplePagination works only on a field that returns a list. For an object that holds the list, take it off, or write a resolver that returns such an object.',
        code: 'cacheExchange({ resolvers: { Query: { todos: simplePagination() } } }); // type Query { todos: [Todo!]! }',
      },
    }),
  },
  'page-lacks-field': {
    title: 'A merged page lacks a field',
    text: 'A paginating resolver merges every cached page of its field, whichever query fetched it. Select the same fields in all of those queries, with one fragment.',
    code: 'query Page($after: String) { todos(first: 20, after: $after) { edges { node { ...TodoItem } } } }',
  },
  'optimistic-lacks-field': {
    title: 'Optimistic update lacks a field',
    text: 'Select the field in the mutation, and return a value for it from the optimistic function. Graphcache writes only what the mutation selects.',
    code: `// mutation { addTodo(text: $text) { id text done } }
addTodo: ({ text }) => ({ __typename: 'Todo', id: tempId(), text, done: false })`,
  },
  'shared-key': {
    title: 'Different objects share a key',
    text: 'The id of this type is not unique. Key it by fields that are or, with null, have it stored inside its parent.',
    code: 'cacheExchange({ keys: { LineItem: () => null } });',
  },
};

const variants = new WeakMap<Finding, string | undefined>();
/** The facts of an event are worked out once, for all of these rules. */
const known = new WeakMap<EventOf<'debug'>, Fact[]>();
const NONE: Fact[] = [];

function faultsOf(run: Run, event: EventOf<'debug'>, runById: RunLookup): Fact[] {
  const isPutOff = event.name === STORE_MISS && !run.hasCacheEvent;
  if (!isPutOff && !hasReport(event)) return NONE;
  let faults = known.get(event);
  if (!faults) {
    faults = factsOf(run, event, runById).filter(({ fault }) => fault);
    known.set(event, faults.length ? faults : NONE);
  }
  return faults;
}

/** The findings that are also notes. Their sentences are made with those, in the files that end in `-facts`. */
export const STORE_FAULTS: FindingRule[] = Object.entries(GUIDES).map(([type, { title, text, code, fixOf }]) => ({
  type,
  title,
  fix: text,
  example: code,
  fixFor: (finding) => fixOf?.(variants.get(finding) ?? '') ?? { text, code },
  watch: ({ report, runById }) => ({
    onDebug(run, event) {
      for (const fact of faultsOf(run, event, runById)) {
        if (fact.fault?.type !== type) continue;
        const finding = report(`${clientKey(run.operation.client)} ${fact.fault.name}`, fact.sentence, [
          run,
          ...evidenceOf(fact),
        ]);
        variants.set(finding, fact.fault.variant);
      }
    },
  }),
}));

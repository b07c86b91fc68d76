import type { FindingType } from '../types';

export interface FindingGuide {
  title: string;
  fix: string;
  example: string;
}

export const FINDING_GUIDES: Record<FindingType, FindingGuide> = {
  'refetch-loop': {
    title: 'Refetch loop',
    fix: 'Something runs the operation again whenever a result arrives. Look for an effect that depends on the result or on fetching, and for variables that differ on every render.',
    example: `const [since] = useState(() => new Date().toISOString());
const [result] = useQuery({ query, variables: { since } });`,
  },
  'client-recreated': {
    title: 'Client created again and again',
    fix: 'Create the client once, outside the component, or memoise it.',
    example: 'const [client] = useState(() => new Client({ url, exchanges }));',
  },
  'empty-list': {
    title: 'Empty list was not refetched',
    fix: 'Tell the document cache which type the query holds, even while the list is empty.',
    example: `const context = useMemo(() => ({ additionalTypenames: ['Todo'] }), []);
const [result] = useQuery({ query, context });`,
  },
  'nothing-invalidated': {
    title: 'Mutation invalidated nothing',
    fix: 'Return the changed object from the mutation, or name its type when you run it.',
    example: "deleteTodo({ id }, { additionalTypenames: ['Todo'] });",
  },
  'missing-key': {
    title: 'Entity selected without its id',
    fix: 'Select id wherever the type appears, or tell Graphcache how to key it.',
    example: 'cacheExchange({ keys: { User: (user) => user.email } });',
  },
  stuck: {
    title: 'Operation is stuck',
    fix: 'An exchange neither forwarded the operation nor answered it. Check the filters in custom exchanges, and promises that never settle.',
    example: `const exchange = ({ forward }) => (operations$) =>
  merge([handle(filter(isMine)(operations$)), forward(filter((op) => !isMine(op))(operations$))]);`,
  },
  unhandled: {
    title: 'No exchange handled an operation',
    fix: 'Add fetchExchange for queries and mutations. For subscriptions, add subscriptionExchange or set fetchSubscriptions.',
    example:
      'new Client({ url, fetchSubscriptions: true, exchanges: [devtoolsExchange, cacheExchange, fetchExchange] });',
  },
  'exchange-order': {
    title: 'Devtools exchange is not first',
    fix: 'Put it first. Anywhere else it cannot override operations, or see results that the app is not waiting for.',
    example: 'exchanges: [devtoolsExchange, cacheExchange, fetchExchange]',
  },
  'fan-out': {
    title: 'One request for each item',
    fix: 'Fetch the items in the parent query and pass them down with a fragment, or ask for all the ids in one query.',
    example: 'query Todos { todos { id ...TodoItem } }',
  },
};

import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { createRoot } from 'react-dom/client';
import { Client, cacheExchange, type Exchange, fetchExchange, Provider } from 'urql';
import { createDevtoolsExchange } from 'urql-lens';
import { withDevtools } from 'urql-lens/graphcache';
import { filter, pipe } from 'wonka';
import { API_URL, lazy } from './clients.ts';
import * as documents from './documents.ts';
import { InlineContext } from './InlineContext.tsx';
import { RecreatedClient } from './RecreatedClient.tsx';
import { delay, describe, type Scenario, type ScenarioGroup, watch } from './scenario.ts';

const ROUNDS = 20;
const STUCK_AFTER_MS = 3000;

const swallowExchange: Exchange = ({ forward }) => {
  return (operations) =>
    pipe(
      operations,
      filter((operation) => operation.kind === 'teardown'),
      forward,
    );
};

interface Mistake extends Scenario {
  exchanges?(devtools: Exchange): Exchange[];
}

/** Each mistake runs on a client of its own, named after its finding, and leaves the todo list alone. */
function onOwnClient({ id, label, hint, run, exchanges }: Mistake): Scenario {
  const client = lazy(() => {
    const devtools = createDevtoolsExchange({ name: id });
    return new Client({ url: API_URL, exchanges: exchanges?.(devtools) ?? [devtools, cacheExchange, fetchExchange] });
  });
  return { id: `finding-${id}`, label, hint, run: () => run(client()) };
}

const scenarios: Scenario[] = [
  onOwnClient({
    id: 'refetch-loop',
    label: 'Refetch loop',
    hint: `Each result sets off the next request, ${ROUNDS} times`,
    async run(client) {
      const { unsubscribe } = await watch(client.query(documents.ServerTime, {}));
      for (let round = 0; round < ROUNDS; round++) {
        await client.query(documents.ServerTime, {}, { requestPolicy: 'network-only' });
      }
      unsubscribe();
      return `Refetched ${ROUNDS} times`;
    },
  }),
  {
    id: 'finding-client-recreated',
    label: 'Client recreated',
    hint: 'Calls createClient in a component body',
    async run() {
      const root = createRoot(document.createElement('div'));
      const renders = await new Promise<number>((resolve) => root.render(<RecreatedClient onDone={resolve} />));
      root.unmount();
      return `Made ${renders} clients`;
    },
  },
  onOwnClient({
    id: 'empty-list',
    label: 'Empty list',
    hint: 'An empty list has no typename, so a new todo does not refetch it',
    async run(client) {
      const folder = `archive-${Date.now().toString(36)}`;
      const { result } = await watch(client.query(documents.ArchivedTodos, { folder }));
      await client.mutation(documents.AddTodo, { text: 'File the receipts', folder });
      return `Archived a todo, but the list is still ${describe(result)}`;
    },
  }),
  onOwnClient({
    id: 'nothing-invalidated',
    label: 'Nothing invalidated',
    hint: 'A delete returns only true, so the list keeps the todo',
    async run(client) {
      const added = await client.mutation(documents.AddTodo, { text: 'Soon to be deleted' });
      if (!added.data) return describe(added);
      await watch(client.query(documents.Todos, {}), ({ stale }) => !stale);
      return describe(await client.mutation(documents.DeleteTodo, { id: added.data.addTodo.id }));
    },
  }),
  onOwnClient({
    id: 'missing-key',
    label: 'Missing key',
    hint: 'Selects a Todo without its id, so Graphcache cannot normalise it',
    exchanges: (devtools) => [devtools, graphcache(), fetchExchange],
    async run(client) {
      await client.query(documents.Todos, {});
      return describe(await client.query(documents.TodoTitle, {}));
    },
  }),
  onOwnClient({
    id: 'stuck',
    label: 'Stuck',
    hint: 'An exchange swallows a query',
    exchanges: (devtools) => [devtools, cacheExchange, swallowExchange, fetchExchange],
    async run(client) {
      client.query(documents.Stats, {}).subscribe(() => {});
      await delay(STUCK_AFTER_MS);
      return 'Stats has had no answer';
    },
  }),
  onOwnClient({
    id: 'unhandled',
    label: 'Unhandled',
    hint: 'A subscription on a client with no exchange for it',
    async run(client) {
      client.subscription(documents.OnTick, {}).subscribe(() => {});
      return 'No exchange took OnTick';
    },
  }),
  onOwnClient({
    id: 'exchange-order',
    label: 'Exchange order',
    hint: 'The devtools exchange comes after the cache',
    exchanges: (devtools) => [cacheExchange, devtools, fetchExchange],
    async run(client) {
      await client.query(documents.Stats, {});
      return describe(await client.query(documents.Stats, {}));
    },
  }),
  onOwnClient({
    id: 'fan-out',
    label: 'Fan-out',
    hint: `One request for each of ${ROUNDS} labels, all at once`,
    async run(client) {
      const ids = Array.from({ length: ROUNDS }, (_, index) => String(index + 1));
      await Promise.all(ids.map((id) => client.query(documents.Label, { id }, { requestPolicy: 'network-only' })));
      return `Loaded ${ids.length} labels`;
    },
  }),
  onOwnClient({
    id: 'render-loop',
    label: 'Inline context',
    hint: 'Gives useQuery a new context object on every render',
    async run(client) {
      const failed = new Promise<unknown>((onUncaughtError) =>
        createRoot(document.createElement('div'), { onUncaughtError }).render(
          <Provider value={client}>
            <InlineContext />
          </Provider>,
        ),
      );
      return String(await failed).slice(0, 60);
    },
  }),
  onOwnClient({
    id: 'ignored-option',
    label: 'Ignored option',
    hint: 'Puts headers in the context, where urql does not look for them',
    run: async (client) =>
      describe(
        await client.query(documents.Stats, {}, { requestPolicy: 'network-only', headers: { 'x-language': 'fi' } }),
      ),
  }),
  onOwnClient({
    id: 'changed-in-place',
    label: 'Changed in place',
    hint: 'Reverses the list that the cache handed out',
    async run(client) {
      (await client.query(documents.Todos, {})).data?.todos.reverse();
      return describe(await client.query(documents.Todos, {}));
    },
  }),
  onOwnClient({
    id: 'invalidation-missed',
    label: 'Wrong arguments',
    hint: 'An updater invalidates a list without the arguments that it is cached with',
    exchanges: (devtools) => [
      devtools,
      withDevtools(graphcache)({
        updates: { Mutation: { addTodo: (_result, _args, cache) => cache.invalidate('Query', 'archivedTodos') } },
      }),
      fetchExchange,
    ],
    async run(client) {
      const folder = `archive-${Date.now().toString(36)}`;
      const { result } = await watch(client.query(documents.ArchivedTodos, { folder }));
      await client.mutation(documents.AddTodo, { text: 'File the letters', folder });
      return `Archived a todo, but the list is still ${describe(result)}`;
    },
  }),
];

export const mistakes: ScenarioGroup = { title: 'Mistakes to find', scenarios };

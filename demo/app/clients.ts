import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { retryExchange } from '@urql/exchange-retry';
import { Client, cacheExchange, type Exchange, fetchExchange, gql } from 'urql';
import { createDevtoolsExchange, devtoolsExchange } from 'urql-lens';
import { withDevtools } from 'urql-lens/graphcache';
import { pipe, tap } from 'wonka';
import { type Todo, Todos } from './documents.ts';

export type CacheKind = 'document' | 'graphcache';

export const API_URL = '/graphql';

/** Clients are made on first use, so the panel lists only those that have done something. */
export function lazy<T>(create: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= create();
    return value;
  };
}

/** Any exchange can put events of its own on the timeline. */
const traceExchange: Exchange = ({ forward, dispatchDebug }) => {
  return (operations) =>
    pipe(
      operations,
      tap((operation) => {
        const { traceId } = operation.context;
        if (!traceId || operation.kind === 'teardown') return;
        dispatchDebug({ type: 'traceStarted', message: `Started trace ${traceId}`, operation, data: { traceId } });
      }),
      forward,
    );
};

const todoCache = (): Exchange =>
  withDevtools(graphcache)({
    optimistic: {
      toggleTodo({ id }, cache) {
        const todo = cache.readFragment<Partial<Todo>>(gql`fragment _ on Todo { id done }`, { id: String(id) });
        return { __typename: 'Todo', id, done: !todo?.done };
      },
    },
    updates: {
      Mutation: {
        addTodo({ addTodo }: { addTodo: Todo }, _args, cache) {
          cache.updateQuery({ query: Todos }, (data) => data && { todos: [...data.todos, addTodo] });
        },
        deleteTodo(_result, { id }, cache) {
          cache.invalidate({ __typename: 'Todo', id: String(id) });
        },
      },
    },
  });

function createAppClient(devtools: Exchange, cache: Exchange): Client {
  const retry = retryExchange({
    initialDelayMs: 100,
    randomDelay: false,
    maxNumberAttempts: 3,
    retryIf: (_error, operation) => operation.context.mayRetry === true,
  });
  return new Client({
    url: API_URL,
    fetchSubscriptions: true,
    exchanges: [devtools, traceExchange, cache, retry, fetchExchange],
  });
}

export const appClients: Record<CacheKind, () => Client> = {
  document: lazy(() => createAppClient(devtoolsExchange, cacheExchange)),
  graphcache: lazy(() => createAppClient(createDevtoolsExchange({ name: 'graphcache' }), todoCache())),
};

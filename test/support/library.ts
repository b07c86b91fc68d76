import { setImmediate as nextTask } from 'node:timers/promises';
import { Client, fetchExchange } from '@urql/core';
import { cacheExchange } from '@urql/exchange-graphcache';
import { buildSchema, introspectionFromSchema } from 'graphql';
import { createSchema, createYoga, Repeater } from 'graphql-yoga';
import { onTestFinished } from 'vitest';
import { tap } from 'wonka';
import { withDevtools } from '../../src/graphcache';
import { analyze, createRecorder } from '../../src/recording';
import { until } from './app';

const typeDefs = (mutationRoot) => `
  schema { query: Query, mutation: ${mutationRoot}, subscription: Subscription }
  interface Item { id: ID! }
  type Book implements Item { id: ID! title: String! pages: Int! blurb: String price: Int! review: String genre: Genre loans: [Loan!]! }
  type Genre { slug: String! label: String! }
  "Its id counts within one book."
  type Loan { id: ID! reader: String! }
  type BookEdge { cursor: String! node: Book! }
  type PageInfo { endCursor: String hasNextPage: Boolean! }
  type BookConnection { count: Int! edges: [BookEdge!]! pageInfo: PageInfo! }
  type Stack { books: [Book!]! }
  type Bought { book: Book! }
  type Query {
    books(shelf: String, limit: Int, skip: Int, token: String): [Book!]!
    book(id: ID!): Book
    wishes: [Book!]!
    items: [Item!]!
    genre(slug: String!): Genre
    catalogue(first: Int, after: String): BookConnection!
    stack(skip: Int, limit: Int): Stack!
  }
  type ${mutationRoot} {
    buy(title: String!): Book
    order(title: String!): Bought!
    wish: Book!
    retitle(id: ID!, title: String!): Book
    discard(id: ID!): Boolean!
    withdraw(id: ID!): Book
  }
  type Subscription { arrived: Book! changed: Book! stock: [Book!]! }`;

export const librarySchema = (mutationRoot = 'Mutation') =>
  introspectionFromSchema(buildSchema(typeDefs(mutationRoot)));

/** A GraphQL server in this process. `price` and `review` always fail, as does a title of "Bad". */
export function createLibrary(mutationRoot = 'Mutation') {
  const genre = { slug: 'saga', label: 'Saga' };
  let lastId = 0;
  const make = (title) => ({
    id: String(++lastId),
    title,
    pages: 100,
    blurb: 'Fine',
    genre,
    loans: [{ id: '1', reader: `Reader ${lastId}` }],
  });
  const library = { books: ['Emma', 'Ulysses', 'Beloved', 'Dune'].map(make), wishes: [], listeners: new Set() };
  const find = (id) => library.books.find((book) => book.id === id);
  const refuse = () => {
    throw new Error('Refused');
  };
  const buy = (title) => (title === 'Bad' ? refuse() : library.books[library.books.push(make(title)) - 1]);
  const remove = (id) => library.books.splice(library.books.indexOf(find(id)), find(id) ? 1 : 0)[0];
  const stream = {
    subscribe: () =>
      new Repeater(async (push, stop) => {
        library.listeners.add(push);
        await stop;
        library.listeners.delete(push);
      }),
    resolve: (value) => value,
  };
  const resolvers = {
    Item: { __resolveType: () => 'Book' },
    Book: { price: refuse, review: refuse },
    Query: {
      books: (_, { skip = 0, limit = 99 }) => library.books.slice(skip, skip + limit),
      book: (_, { id }) => find(id),
      wishes: () => library.wishes,
      items: () => library.books,
      genre: () => genre,
      stack: (_, { skip, limit }) => ({ books: library.books.slice(skip, skip + limit) }),
      catalogue(_, { first = 99, after }) {
        const start = library.books.indexOf(find(after)) + 1;
        const edges = library.books.slice(start, start + first).map((node) => ({ cursor: node.id, node }));
        const count = library.books.length;
        return { count, edges, pageInfo: { endCursor: edges.at(-1)?.cursor, hasNextPage: start + first < count } };
      },
    },
    [mutationRoot]: {
      buy: (_, { title }) => buy(title),
      order: (_, { title }) => ({ book: buy(title) }),
      wish: () => library.wishes[library.wishes.push(make('Wish')) - 1],
      retitle: (_, { id, title }) =>
        title === 'Bad' ? refuse() : find(id) && Object.assign(find(id), { title: title.trim() }),
      discard: (_, { id }) => !!remove(id),
      withdraw: (_, { id }) => remove(id),
    },
    Subscription: { arrived: stream, changed: stream, stock: stream },
  };
  const yoga = createYoga({ logging: false, schema: createSchema({ typeDefs: typeDefs(mutationRoot), resolvers }) });
  return Object.assign(library, { buy, find, fetch: (url, init) => yoga.fetch(url, init) });
}

export const EMBEDDED = { Genre: () => null, Stack: () => null, Bought: () => null, Loan: () => null };

/** A recorded client with Graphcache on that server. Each step resolves once all that it set off has ended. */
export function libraryApp(
  options = {},
  { create = withDevtools(cacheExchange), mutationRoot, recorder: limits } = {},
) {
  const library = createLibrary(mutationRoot);
  const recorder = createRecorder(limits);
  const requests = [];
  const gates = new Map();
  const open = new Set();
  let held = 0;

  const counter =
    ({ forward }) =>
    (operations$) => {
      const identify = ({ key, context }) => `${key} ${context._instance ?? ''}`;
      const sent = tap((operation) => {
        if (operation.kind === 'teardown') open.delete(identify(operation));
        else if (operation.kind !== 'subscription') open.add(identify(operation));
      })(operations$);
      return tap(({ operation }) => open.delete(identify(operation)))(forward(sent));
    };
  const client = new Client({
    url: 'http://localhost/graphql',
    fetchSubscriptions: true,
    preferGetMethod: false,
    async fetch(url, init) {
      const { operationName, query } = JSON.parse(init.body);
      requests.push(operationName ?? query);
      const gate = gates.get(operationName);
      gates.delete(operationName);
      if (gate) {
        held++;
        await gate;
      }
      return library.fetch(url, init);
    },
    exchanges: [recorder.exchange, create({ logger() {}, keys: EMBEDDED, ...options }), counter, fetchExchange],
  });

  const settled = () => until(async () => (await nextTask(true)) && open.size <= held);
  const use = async (source) => {
    const results = [];
    const { unsubscribe } = source.subscribe((result) => results.push({ ...result }));
    onTestFinished(unsubscribe);
    await settled();
    return {
      results,
      stop: unsubscribe,
      get data() {
        return results.at(-1)?.data;
      },
    };
  };

  return {
    client,
    library,
    recorder,
    requests,
    settled,
    query: (document, variables = {}, context = {}) => use(client.query(document, variables, context)),
    mutate: (document, variables = {}) => use(client.mutation(document, variables)),
    async subscribe(document) {
      const subscription = await use(client.subscription(document, {}));
      await until(() => library.listeners.size);
      return async (value) => {
        const { length } = subscription.results;
        for (const push of library.listeners) push(value);
        await until(() => subscription.results.length > length);
        await settled();
      };
    },
    /** Holds the next request of that name back, until the function that it returns is called. */
    hold(name) {
      let release;
      gates.set(name, new Promise((resolve) => (release = resolve)));
      return () => {
        held--;
        release();
        return settled();
      };
    },
    analysis: () => analyze(recorder.save()),
  };
}

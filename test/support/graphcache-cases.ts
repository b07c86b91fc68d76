import { gql } from '@urql/core';
import { relayPagination, simplePagination } from '@urql/exchange-graphcache/extras';
import { EMBEDDED, libraryApp, librarySchema } from './library';

export const BOOKS = 'query Books { books { id title } }';
export const BOOK = 'query Book($id: ID!) { book(id: $id) { id title } }';
export const BUY = 'mutation Buy($title: String = "Kim") { buy(title: $title) { id title } }';
export const ORDER = 'mutation Order { order(title: "Kim") { book { id title } } }';
export const RETITLE =
  'mutation Retitle($id: ID = "1", $title: String = "Kim") { retitle(id: $id, title: $title) { id title } }';
export const DISCARD = 'mutation Discard($id: ID = "1") { discard(id: $id) }';
export const catalogue = (name, fields) =>
  `query ${name}($after: String) { catalogue(first: 2, after: $after) { edges { cursor node { ${fields} } } pageInfo { endCursor hasNextPage } } }`;

export const titlesOf = ({ data }) => data?.books.map(({ title }) => title).join();
export const appendTo = (field) => (result, _args, cache) => {
  const books = cache.resolve('Query', 'books');
  if (Array.isArray(books) && result[field]) cache.link('Query', 'books', [...books, result[field]]);
};
export const OPTIMISTIC = { retitle: ({ id, title }) => ({ __typename: 'Book', id, title }) };

const onMutation = (updaters) => ({ updates: { Mutation: updaters } });

/** Runs `work` while the exceptions that escape from Graphcache are caught, and returns whether there were any. */
export async function hasThrown(work) {
  const thrown = [];
  const events = ['unhandledRejection', 'uncaughtException'];
  const listeners = events.map((event) => process.listeners(event));
  for (const event of events) process.removeAllListeners(event).on(event, (error) => thrown.push(error));
  try {
    await work();
  } finally {
    for (const [index, event] of events.entries()) {
      process.removeAllListeners(event);
      for (const listener of listeners[index]) process.on(event, listener);
    }
  }
  return thrown.length > 0;
}

/**
 * Mistakes that get a finding. Each runs as it was first written or, with `isFixed`, as the finding's fix says, and
 * returns its app and whether the app then worked. `fix` is what the printed fix has to say for that to follow.
 */
export const FAULTS = {
  'an invalidation with some of the arguments': {
    type: 'invalidation-missed',
    on: 'Discard',
    says: 'The updater for Mutation.discard invalidated books(shelf: "a"), which is not cached; books(limit: 20, shelf: "a") is.',
    fix: /inspectFields/,
    async run(isFixed) {
      const discard = (_result, _args, cache) => {
        if (!isFixed) return cache.invalidate('Query', 'books', { shelf: 'a' });
        for (const { fieldName, fieldKey } of cache.inspectFields('Query'))
          if (fieldName === 'books') cache.invalidate('Query', fieldKey);
      };
      const app = libraryApp(onMutation({ discard }));
      const list = await app.query('query Books { books(shelf: "a", limit: 20) { id title } }');
      await app.mutate(DISCARD);
      return [app, !titlesOf(list).includes('Emma')];
    },
  },

  'an invalidation of the whole root': {
    type: 'invalidation-missed',
    on: 'Discard',
    says: 'invalidated Query, which removed nothing',
    fix: /inspectFields\('Query'\)\) cache.invalidate/,
    async run(isFixed) {
      const discard = (_result, _args, cache) => {
        if (!isFixed) return cache.invalidate('Query');
        for (const { fieldKey } of cache.inspectFields('Query')) cache.invalidate('Query', fieldKey);
      };
      const app = libraryApp(onMutation({ discard }));
      const list = await app.query(BOOKS);
      await app.mutate(DISCARD);
      return [app, !titlesOf(list).includes('Emma')];
    },
  },

  'an invalidation with a number for a string': {
    type: 'invalidation-missed',
    on: 'Discard',
    says: 'invalidated book(id: 1), which is not cached; book(id: "1") is.',
    fix: /exactly the arguments/,
    async run(isFixed) {
      const app = libraryApp(
        onMutation({
          discard: (_result, _args, cache) => cache.invalidate('Query', 'book', { id: isFixed ? '1' : 1 }),
        }),
      );
      const one = await app.query(BOOK, { id: '1' });
      await app.mutate(DISCARD);
      return [app, one.data.book === null];
    },
  },

  'an updater that takes null from updateQuery for data': {
    type: 'cache-callback-threw',
    on: 'Retitle',
    says: /^The updater for Mutation.retitle threw “TypeError: .*null.*”\. Just before, updateQuery gave it null, because that query is not cached: book\(id: "1"\)/,
    fix: /data && /,
    async run(isFixed) {
      const update = (data) => ({ book: { ...data.book, title: 'Edited' } });
      const retitle = (_result, { id }, cache) =>
        cache.updateQuery({ query: gql(BOOK), variables: { id } }, isFixed ? (data) => data && update(data) : update);
      const app = libraryApp(onMutation({ retitle }));
      await app.query(BOOKS);
      return [app, !(await hasThrown(() => app.mutate(RETITLE)))];
    },
  },

  'an updater that spreads a list which is not cached': {
    type: 'cache-callback-threw',
    on: 'Buy',
    says: 'resolve gave it undefined, because Query.books is not cached; books(limit: 2) is.',
    fix: /Array.isArray/,
    async run(isFixed) {
      const careless = (result, _args, cache) =>
        cache.link('Query', 'books', [...cache.resolve('Query', 'books'), result.buy]);
      const app = libraryApp(onMutation({ buy: isFixed ? appendTo('buy') : careless }));
      await app.query('query Two { books(limit: 2) { id } }');
      return [app, !(await hasThrown(() => app.mutate(BUY)))];
    },
  },

  'an updater that does not allow for a failed mutation': {
    type: 'cache-callback-threw',
    on: 'Buy',
    says: /^The updater for Mutation.buy threw “TypeError: [^”]*”\.$/,
    fix: /if \(!result/,
    async run(isFixed) {
      const buy = (result, _args, cache) => {
        if (isFixed && !result.buy) return;
        cache.invalidate('Query', 'book', { id: result.buy.id });
      };
      const app = libraryApp(onMutation({ buy }));
      return [app, !(await hasThrown(() => app.mutate(BUY, { title: 'Bad' })))];
    },
  },

  'an async updater': {
    type: 'cache-callback-threw',
    on: 'Discard',
    says: 'The updater for Mutation.discard is async, and used the cache after Graphcache had finished with it.',
    fix: /no await/,
    async run(isFixed) {
      const discard = async (_result, { id }, cache) => {
        if (!isFixed) await null;
        cache.invalidate({ __typename: 'Book', id });
      };
      const app = libraryApp(onMutation({ discard }));
      const list = await app.query(BOOKS);
      await hasThrown(() => app.mutate(DISCARD));
      return [app, !titlesOf(list).includes('Emma')];
    },
  },

  ...Object.fromEntries(
    [
      ['Mutation, where the schema has mutation_root', 'Mutation', 'mutation_root', true],
      ['mutation_root, where Graphcache has no schema', 'mutation_root', 'Mutation', false],
      ['no root at all', undefined, 'Mutation', false],
    ].map(([title, wrong, right, hasSchema]) => [
      `an updater under ${title}`,
      {
        type: 'misplaced-updater',
        on: 'Discard',
        says: `it is ${wrong ? `under ${wrong}` : 'directly under updates'}, but Graphcache's root type for a mutation is ${right}.`,
        fix: new RegExp(`updates: \\{ ${right}: \\{ discard`),
        async run(isFixed) {
          const updaters = { discard: (_result, { id }, cache) => cache.invalidate({ __typename: 'Book', id }) };
          const root = isFixed ? right : wrong;
          const schema = hasSchema ? librarySchema('mutation_root') : undefined;
          const app = libraryApp(
            { schema, updates: root ? { [root]: updaters } : updaters },
            { mutationRoot: 'mutation_root' },
          );
          const list = await app.query(BOOKS);
          await app.mutate(DISCARD);
          return [app, !titlesOf(list).includes('Emma')];
        },
      },
    ]),
  ),

  'an optimistic function under Mutation': {
    type: 'misplaced-updater',
    on: 'Retitle',
    says: 'The optimistic function for retitle did not run: it is under Mutation',
    fix: /optimistic: \{ retitle/,
    async run(isFixed) {
      const app = libraryApp({ optimistic: isFixed ? OPTIMISTIC : { Mutation: OPTIMISTIC } });
      const list = await app.query(BOOKS);
      const release = app.hold('Retitle');
      await app.mutate(RETITLE);
      const during = titlesOf(list);
      await release();
      return [app, during.includes('Kim')];
    },
  },

  'relayPagination on a query with no page arguments': {
    type: 'resolver-lost-data',
    on: 'Count',
    says: 'The server sent data, but the resolver on Query.catalogue returned nothing, so the app got null as its data.',
    fix: /\?\?\s+cache.resolve\(info.parentKey, info.fieldName/,
    async run(isFixed) {
      const paginate = relayPagination();
      const withFallback = (parent, args, cache, info) =>
        paginate(parent, args, cache, info) ??
        cache.resolve(info.parentKey, info.fieldName, Object.keys(args).length ? args : null);
      const app = libraryApp({ resolvers: { Query: { catalogue: isFixed ? withFallback : paginate } } });
      const count = await app.query('query Count { catalogue { count } }');
      return [app, count.data?.catalogue.count === 4];
    },
  },

  'a resolver that gives an id for a type with a key of its own': {
    type: 'resolver-lost-data',
    on: 'Genre',
    says: 'the resolver on Query.genre returned a Genre that keys.Genre cannot key (it has only id)',
    fix: /fields and values that the type is keyed by/,
    async run(isFixed) {
      const genre = (_parent, { slug }) => ({ __typename: 'Genre', [isFixed ? 'slug' : 'id']: slug });
      const app = libraryApp({ keys: { Genre: ({ slug }) => slug }, resolvers: { Query: { genre } } });
      return [app, !!(await app.query('query Genre { genre(slug: "saga") { slug label } }')).data];
    },
  },

  'a resolver that gives no typename': {
    type: 'resolver-lost-data',
    on: 'Book',
    says: 'the resolver on Query.book returned something that is neither a key nor an object with a __typename',
    fix: /Return the __typename/,
    async run(isFixed) {
      const app = libraryApp({
        resolvers: { Query: { book: (_parent, { id }) => ({ id, ...(isFixed && { __typename: 'Book' }) }) } },
      });
      return [app, !!(await app.query(BOOK, { id: '1' })).data];
    },
  },

  'pages of one field with different selections': {
    type: 'page-lacks-field',
    on: 'Long',
    says: 'the resolver on Query.catalogue merged in Book:3 from another page or query, and that has no pages, so the app got null',
    fix: /same fields/,
    async run(isFixed) {
      const app = libraryApp({ resolvers: { Query: { catalogue: relayPagination() } } });
      const short = catalogue('Short', isFixed ? 'id pages' : 'id');
      (await app.query(short)).stop();
      (await app.query(short, { after: '2' })).stop();
      return [app, !!(await app.query(catalogue('Long', 'id pages'))).data];
    },
  },

  'an optimistic entity that lacks a field of its list': {
    type: 'optimistic-lacks-field',
    on: 'Buy',
    says: 'The optimistic Book:new has no pages, and Graphcache sends no request during an optimistic update. So Books does not change until Buy has finished.',
    fix: /Select the field in the mutation, and return a value/,
    async run(isFixed) {
      const buy = ({ title }) => ({ __typename: 'Book', id: 'new', title, ...(isFixed && { pages: 0 }) });
      const app = libraryApp({ optimistic: { buy }, ...onMutation({ buy: appendTo('buy') }) });
      const list = await app.query('query Books { books { id title pages } }');
      const release = app.hold('Buy');
      await app.mutate(`mutation Buy { buy(title: "Kim") { id title ${isFixed ? 'pages' : ''} } }`);
      const during = titlesOf(list);
      await release();
      return [app, during.includes('Kim')];
    },
  },

  'ids that are unique only within their parent': {
    type: 'shared-key',
    on: 'Loans',
    says: 'another value for books.loans.reader than the server sent: the response has different objects with the one key Loan:1',
    fix: /\(\) => null/,
    async run(isFixed) {
      const app = libraryApp({ keys: isFixed ? EMBEDDED : {} });
      const { data } = await app.query('query Loans { books { id loans { id reader } } }');
      return [app, data.books[0].loans[0].reader === 'Reader 1'];
    },
  },

  // Graphcache gives each warning once in a process, so each of these has names of its own.
  'a type with no key': {
    type: 'missing-key',
    on: 'Genres',
    says: /^Graphcache: Invalid key: .* `Book:1.genre`.*config for `Genre`/s,
    fix: /key of null/,
    async run(isFixed) {
      const logged = [];
      const app = libraryApp({ keys: isFixed ? EMBEDDED : {}, logger: (severity) => logged.push(severity) });
      await app.query(`query Genres { books { id genre { label } } }`);
      return [app, !logged.includes('warn')];
    },
  },

  'a fragment on an interface, with no schema': {
    type: 'graphcache-warning',
    on: 'Items',
    says: 'Heuristic Fragment Matching',
    fix: /possibleTypes/,
    async run(isFixed) {
      const logged = [];
      const app = libraryApp({
        possibleTypes: isFixed ? { Item: ['Book'] } : undefined,
        logger: (severity) => logged.push(severity),
      });
      await app.query('query Items { items { ... on Item { id } } }');
      return [app, !logged.includes('warn')];
    },
  },

  'an updater that writes too few fields': {
    type: 'graphcache-warning',
    on: 'Retitle',
    says: 'Invalid undefined: The field at `blurb`',
    fix: /every field that the query or fragment selects/,
    async run(isFixed) {
      const retitle = (_result, { id }, cache) =>
        cache.writeFragment('fragment _ on Book { id blurb }', { id, ...(isFixed && { blurb: 'New' }) });
      const app = libraryApp(onMutation({ retitle }));
      await app.mutate(RETITLE);
      return [
        app,
        !!(await app.query('query Blurb { book(id: "1") { id } }')) &&
          app.client.readQuery('{ book(id: "1") { id blurb } }', {})?.data != null,
      ];
    },
  },

  'an updater for a field that the schema lacks': {
    type: 'graphcache-warning',
    on: 'Books',
    says: 'Invalid updates field: `remove` on `Mutation`',
    fix: /Correct the option/,
    async run(isFixed) {
      const updater = (_result, { id }, cache) => cache.invalidate({ __typename: 'Book', id });
      const app = libraryApp({ schema: librarySchema(), ...onMutation({ [isFixed ? 'discard' : 'remove']: updater }) });
      const list = await app.query(BOOKS);
      await app.mutate(DISCARD);
      return [app, !titlesOf(list).includes('Emma')];
    },
  },

  'simplePagination on a field that returns an object': {
    type: 'resolver-lost-data',
    on: 'Stack',
    says: 'the resolver on Query.stack returned a list, where the field is one object',
    fix: /take it off/,
    async run(isFixed) {
      const app = libraryApp({ resolvers: { Query: { stack: isFixed ? undefined : simplePagination() } } });
      return [app, !!(await app.query('query Stack { stack(skip: 0, limit: 2) { books { id title } } }')).data];
    },
  },
};

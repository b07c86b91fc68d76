import { gql } from '@urql/core';
import { cacheExchange } from '@urql/exchange-graphcache';
import { relayPagination, simplePagination } from '@urql/exchange-graphcache/extras';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EntityFold } from '../src/model/entities/entity-fold';
import { currentGroups, groupEntities } from '../src/model/entities/entity-list';
import { NOW } from '../src/model/entities/types';
import { Session } from '../src/model/session';
import { sentenceText } from '../src/model/wording/sentence';
import { readRecording } from '../src/recording/read-file';
import { entitiesOf, finish } from './support/entities';
import {
  appendTo,
  BOOK,
  BOOKS,
  BUY,
  catalogue,
  DISCARD,
  FAULTS,
  hasThrown,
  OPTIMISTIC,
  ORDER,
  RETITLE,
  titlesOf,
} from './support/graphcache-cases';
import { EMBEDDED, libraryApp, librarySchema } from './support/library';
import { sessionOf } from './support/session';

const OUR_TYPES =
  /^(updater.*|type-dropped|outranked|unlinked-entity|nothing-changed|store-changed|field-left-out|optimistic.*|result-differs|null-from-error|cache-miss|misplaced-updater|needs-with-devtools)$/;

const lastRun = (app, name) => app.analysis().runs.findLast((run) => run.name === name);
const ours = ({ notes }) => notes.filter(({ type }) => OUR_TYPES.test(type)).map(({ message }) => message);
const notesOn = (app, name) => ours(lastRun(app, name));
const onMutation = (updaters) => ({ updates: { Mutation: updaters } });
const discard = (_result, { id }, cache) => cache.invalidate({ __typename: 'Book', id });

function accountOf(app, name) {
  const session = sessionOf(app.recorder);
  const rows = session.consequencesOf(session.runs.findLast(({ operation }) => operation.label === name));
  return Object.fromEntries(
    rows.map(({ label, runs }) => [label, [...new Set(runs.map((run) => run.operation.label))]]),
  );
}

describe('what a mutation did to Graphcache', () => {
  test('a create with no updater drops its type, and the account names each query', async () => {
    const app = libraryApp();
    await app.query('query Genre { genre(slug: "saga") { label } }');
    (await app.query(BOOK, { id: '2' })).stop();
    await app.query(BOOKS);
    await app.mutate(BUY);
    expect(notesOn(app, 'Buy')).toEqual([
      'Buy returned Book:5, a new Book to the cache, and Mutation.buy has no updater, so Graphcache dropped every other Book that it held (4).',
    ]);
    expect(accountOf(app, 'Buy')).toEqual({ 'Set off': ['Books'], Dropped: ['Book'], 'Left alone': ['Genre'] });
    const miss = lastRun(app, 'Books').notes.find(({ type }) => type === 'cache-miss');
    expect(miss.message).toContain('Graphcache dropped Book:1 with its whole type after Buy');
    expect(miss.runs).toEqual([lastRun(app, 'Buy').id]);
    expect(app.analysis().findings).toEqual([]);
  });

  test('a new entity inside a payload joins no list', async () => {
    const app = libraryApp();
    await app.query(BOOKS);
    await app.mutate(ORDER);
    expect(notesOn(app, 'Order')).toEqual([
      'Book:5 was stored, but no list links to it and Mutation.order has no updater, so Books did not change.',
    ]);
    expect(accountOf(app, 'Order')).toEqual({ 'Left alone': ['Books'] });
  });

  test('an empty list stays empty, and an updater can leave a list out', async () => {
    const app = libraryApp(onMutation({ buy() {} }));
    await app.query('query Wishes { wishes { id } }');
    await app.mutate('mutation Wish { wish { id } }');
    expect(notesOn(app, 'Wish')).toEqual([
      expect.stringMatching(/^Book:5 was stored.* The empty list of Wishes stays empty/),
    ]);
    await app.query(BOOKS);
    await app.mutate(BUY);
    expect(notesOn(app, 'Buy')).toEqual([
      'The updater for Mutation.buy ran, and wrote nothing.',
      'Book:6 was stored, but no list links to it and the updater for Mutation.buy did not link it, so Books did not change.',
    ]);
  });

  test('a result that changed nothing names the fields that it left out', async () => {
    const app = libraryApp();
    await app.query(BOOKS);
    await app.mutate('mutation Bare { retitle(id: "1", title: "Kim") { id } }');
    await app.mutate('mutation Other { retitle(id: "2", title: "Kim") { id pages } }');
    await app.mutate(RETITLE, { id: '3', title: 'Beloved' });
    await app.mutate(DISCARD);
    expect(['Bare', 'Other', 'Retitle', 'Discard'].map((name) => notesOn(app, name))).toEqual([
      [
        'Bare returned only id for Book:1, so nothing changed. Books also reads title. Mutation.retitle has no updater.',
      ],
      [
        'Graphcache changed pages on Book:2. Mutation.retitle has no updater.',
        'Other was given title as an argument, but does not return that field for Book:2, so Graphcache keeps the value that it had.',
      ],
      ['Graphcache held all of these values already, so nothing changed. Mutation.retitle has no updater.'],
      ['The result holds no entity with a key and Mutation.discard has no updater, so nothing changed in Graphcache.'],
    ]);
  });

  test('an updater is told by what it wrote, linked and invalidated, and by what came to nothing', async () => {
    const app = libraryApp(
      onMutation({
        buy(result, args, cache) {
          appendTo('buy')(result, args, cache);
          cache.writeFragment('fragment _ on Book { id title }', { id: '2', title: 'Two' });
          cache.invalidate('Book:3', 'title');
        },
        discard(_result, _args, cache) {
          cache.invalidate({ __typename: 'Book', id: '77' });
          cache.updateQuery({ query: 'query { wishes { id } }' }, (data) => data);
        },
        retitle: (_result, _args, cache) => cache.invalidate('Book'),
      }),
    );
    await app.query(BOOKS);
    for (const mutation of [BUY, DISCARD, 'mutation All { retitle(id: "9", title: "X") { id } }'])
      await app.mutate(mutation);
    expect(['Buy', 'Discard', 'All'].map((name) => notesOn(app, name))).toEqual([
      ['The updater for Mutation.buy linked Query.books to Book:5, wrote Book:2 and invalidated Book:3.title.'],
      [
        'The updater for Mutation.discard invalidated Book:77, which matched nothing in the cache.',
        expect.stringMatching(
          /wrote nothing with updateQuery, which gave it null because that query is not cached: wishes/,
        ),
      ],
      ['The updater for Mutation.retitle invalidated every Book.'],
    ]);
    expect(app.analysis().findings).toEqual([]);
  });

  test("one updater's write sets off the updater of a type", async () => {
    const app = libraryApp({
      updates: {
        Mutation: {
          discard: (_result, { id }, cache) =>
            cache.writeFragment('fragment _ on Book { id blurb }', { id, blurb: 'Gone' }),
        },
        Book: { blurb: (_result, _args, cache) => cache.invalidate('Query', 'books') },
      },
    });
    await app.query(BOOKS);
    await app.mutate(DISCARD);
    expect(notesOn(app, 'Discard')).toEqual([
      'The updater for Mutation.discard wrote Book:1.',
      'The updater for Book.blurb invalidated Query.books.',
    ]);
  });

  test('an invalidation undoes the write before it', async () => {
    const buy = (result, args, cache) => {
      appendTo('buy')(result, args, cache);
      cache.invalidate('Query', 'books');
    };
    const app = libraryApp(onMutation({ buy }));
    await app.query(BOOKS);
    await app.mutate(BUY);
    expect(notesOn(app, 'Buy')[1]).toMatch(/^Invalidating Query.books removed what the updater had just written/);
    expect(notesOn(app, 'Books')).toEqual([
      'Graphcache had no value for books on Query: the updater of Buy invalidated Query.books.',
    ]);
  });

  test('an updater that is named after the operation is pointed out, with no finding', async () => {
    const app = libraryApp(onMutation({ removeBook: discard }));
    await app.mutate('mutation RemoveBook { discard(id: "1") }');
    expect(notesOn(app, 'RemoveBook')[0]).toMatch(/^Mutation.discard has no updater. There is one named removeBook/);
    expect(app.analysis().findings).toEqual([]);
  });
});

test('the list of entities follows the store as it grows and shrinks', async () => {
  const app = libraryApp(onMutation({ discard }));
  const session = new Session();
  const fold = new EntityFold(session);
  const sizes = [];
  for (const step of [
    () => app.query(BOOK, { id: '1' }),
    () => app.query(BOOKS),
    () => app.mutate(DISCARD, { id: '2' }),
    () => app.mutate(ORDER),
    () => app.query('query Genre { genre(slug: "saga") { label } }'),
  ]) {
    await step();
    for (const event of readRecording(app.recorder.save()).events.slice(session.eventCount)) session.add(event);
    const { cache } = entitiesOf(session, fold);
    const groups = finish(currentGroups(cache));
    expect(groups).toEqual(finish(groupEntities(cache, NOW, '')));
    sizes.push(groups.flatMap(({ entities }) => entities).length);
  }
  expect(sizes).toEqual([2, 5, 4, 5, 6]);
});

describe('a subscription', () => {
  test('says that a new entity joined no list, also after later results', async () => {
    const app = libraryApp();
    await app.query(BOOKS);
    const push = await app.subscribe('subscription Arrived { arrived { id title } }');
    await push(app.library.buy('Kim'));
    const unlinked =
      'Book:5 was stored, but no list links to it and Subscription.arrived has no updater, so Books did not change.';
    expect([notesOn(app, 'Arrived'), accountOf(app, 'Arrived')]).toEqual([[unlinked], { 'Left alone': ['Books'] }]);
    await push({ id: '1', title: 'New' });
    expect(notesOn(app, 'Arrived')).toEqual([
      'Latest result: Graphcache changed title on Book:1. Subscription.arrived has no updater.',
      `An earlier result: ${unlinked.replace('change', 'get it')}`,
    ]);
  });

  test('names its updater, and one that stands under Mutation', async () => {
    const app = libraryApp({ updates: { Subscription: { arrived: appendTo('arrived') }, Mutation: { changed() {} } } });
    await app.query(BOOKS);
    await (await app.subscribe('subscription Arrived { arrived { id title } }'))(app.library.buy('Kim'));
    expect(notesOn(app, 'Arrived')).toEqual(['The updater for Subscription.arrived linked Query.books to Book:5.']);

    const other = libraryApp({ updates: { Mutation: { changed() {} } } });
    await (await other.subscribe('subscription Changed { changed { id } }'))({ id: '1' });
    expect(notesOn(other, 'Changed')[0]).toContain('The one for Mutation.changed does not run for a subscription');
  });
});

describe('an optimistic update', () => {
  test('is applied, and then confirmed, corrected or rolled back', async () => {
    const app = libraryApp({ optimistic: OPTIMISTIC });
    await app.query(BOOKS);
    const release = app.hold('Retitle');
    await app.mutate(RETITLE);
    const told = [notesOn(app, 'Retitle')];
    await release();
    told.push(notesOn(app, 'Retitle'));
    for (const title of [' Padded ', 'Bad']) {
      await app.mutate(RETITLE, { title });
      told.push(notesOn(app, 'Retitle'));
    }
    const applied = 'The optimistic update changed title on Book:1';
    expect(told.map((notes) => notes.at(-1))).toEqual([
      `${applied}.`,
      `${applied}, and the server's result confirmed it.`,
      `${applied}. The server's result replaced it, with another value for title on Book:1.`,
      `${applied}. It was rolled back, because the mutation failed.`,
    ]);
    expect([told[1].length, told[3].length, app.analysis().findings]).toEqual([1, 1, []]);
  });

  test('that a later one covers is not said to have been replaced, or to have changed nothing', async () => {
    const app = libraryApp({ optimistic: OPTIMISTIC });
    await app.query(BOOKS);
    const releases = [];
    for (const title of ['One', 'Two', 'Three']) {
      releases.push(app.hold('Retitle'));
      await app.mutate(RETITLE, { title });
    }
    await Promise.all(releases.map((release) => release()));
    const applied = 'The optimistic update changed title on Book:1';
    expect(
      app
        .analysis()
        .runs.filter(({ name }) => name === 'Retitle')
        .map(ours),
    ).toEqual([
      [`${applied}. A later optimistic update covered it.`],
      [`${applied}. A later optimistic update covered it.`],
      [`${applied}, and the server's result confirmed it.`],
    ]);
  });

  test('that fails is named as the cause of the re-read, without withDevtools too', async () => {
    const app = libraryApp({ optimistic: OPTIMISTIC }, { create: cacheExchange });
    await app.query(BOOKS);
    await app.mutate(RETITLE, { title: 'Bad' });
    expect(lastRun(app, 'Books').explanation).toBe(
      'Re-read from Graphcache because Retitle failed, which undid its optimistic update',
    );
  });

  test('that returns no key changes nothing', async () => {
    const app = libraryApp({ optimistic: { retitle: ({ title }) => ({ __typename: 'Book', title }) } });
    await app.query(BOOKS);
    await app.mutate(RETITLE);
    expect(notesOn(app, 'Retitle').at(-1)).toMatch(
      /^The optimistic function ran, but changed nothing: it returned no entity/,
    );
  });

  test('that invalidates puts the request off, and its updater is not taken to have missed', async () => {
    const app = libraryApp({ optimistic: { discard: () => true }, ...onMutation({ discard }) });
    await app.query(BOOKS);
    const release = app.hold('Discard');
    await app.mutate(DISCARD);
    expect(
      lastRun(app, 'Books')
        .notes.filter(({ type }) => type === 'put-off')
        .map(({ message }) => message),
    ).toEqual([
      expect.stringMatching(
        /^The query missed because the optimistic update of Discard removed Book:1, and Graphcache sends no/,
      ),
    ]);
    await release();
    expect(notesOn(app, 'Discard')).toEqual([
      'The updater for Mutation.discard invalidated Book:1.',
      "The optimistic update removed Book:1, and the server's result confirmed it.",
    ]);
    expect(notesOn(app, 'Books')).toEqual([expect.stringContaining('the updater of Discard invalidated Book:1')]);
    expect(app.analysis().findings).toEqual([]);
  });

  test("covers another query's response", async () => {
    const app = libraryApp({ optimistic: OPTIMISTIC });
    await app.query(BOOKS);
    const [answer, release] = [app.hold('Book'), app.hold('Retitle')];
    await app.query(BOOK, { id: '1' }, { requestPolicy: 'network-only' });
    await app.mutate(RETITLE);
    await answer();
    expect(notesOn(app, 'Book')).toEqual([
      'The app got another value for book.title than the server sent: the optimistic update of Retitle covers Book:1.',
    ]);
    await release();
  });
});

describe('a result that is not the response', () => {
  test.each([true, false])('an updater invalidated it (cached before: %s)', async (isCached) => {
    const app = libraryApp(onMutation({ retitle: discard }));
    if (isCached) (await app.query(BOOKS)).stop();
    expect((await app.mutate(RETITLE)).data).toEqual({ retitle: null });
    expect(notesOn(app, 'Retitle')[0]).toBe(
      'The server sent retitle, but its updater invalidated Book:1, so the app got null there.',
    );
    expect(app.analysis().findings).toEqual([]);
  });

  test("a null comes from another query's error", async () => {
    const app = libraryApp();
    const book = await app.query(BOOK, { id: '1' });
    await app.query('query Price { book(id: "1") { id price } }');
    expect(book.data).toEqual({ book: null });
    const note = lastRun(app, 'Book').notes.find(({ type }) => type === 'null-from-error');
    expect([note.message, note.runs]).toEqual([
      expect.stringMatching(/^Query.book\(id: "1"\) is null in the store, from an error in the response of Price/),
      [lastRun(app, 'Price').id],
    ]);
    await app.query(BOOK, { id: '1' }, { requestPolicy: 'network-only' });
    await app.query('query Again { book(id: "1") { id } }');
    expect(notesOn(app, 'Again')).toEqual([]);
  });

  test('a field that had an error is never stored, so each read of it misses', async () => {
    const app = libraryApp();
    for (const name of ['First', 'Second', 'Third'])
      (await app.query(`query ${name} { book(id: "2") { id review } }`)).stop();
    expect(notesOn(app, 'Third')).toEqual([
      expect.stringContaining('the response of Second had an error for Book:2.review'),
    ]);
  });

  test.each([false, true])("a resolver loses the server's null (with the note's code: %s)", async (isFixed) => {
    const book = (_parent, args, cache, info) => {
      if (isFixed && cache.resolve(info.parentKey, info.fieldName, args) === null) return null;
      return { __typename: 'Book', id: args.id };
    };
    const app = libraryApp({ resolvers: { Query: { book } } });
    expect((await app.query(BOOK, { id: '9' })).data).toEqual(isFixed ? { book: null } : null);
    const lost =
      /^The server sent null for book\(id: "9"\), but the resolver on Query.book points to Book:9.*=== null\) return null;$/s;
    expect([lost.test(notesOn(app, 'Book')[0]), app.analysis().findings]).toEqual([!isFixed, []]);
  });

  test("a subscription's result lies beneath that of an earlier mutation", async () => {
    const app = libraryApp({ updates: { Mutation: { retitle() {} } } });
    const list = await app.query(BOOKS);
    const push = await app.subscribe('subscription Changed { changed { id title } }');
    // Graphcache keeps its layers apart for as long as an earlier request is open.
    const answer = app.hold('Wishes');
    await app.query('query Wishes { wishes { id } }');
    await app.mutate(RETITLE, { id: '3' });
    await push({ id: '2', title: 'First' });
    await app.mutate(RETITLE);
    await push({ id: '1', title: 'Live' });
    expect(titlesOf(list)).toMatch(/^Kim,/);
    expect(notesOn(app, 'Changed').at(-1)).toContain(
      'Queries do not get the title that this result has for Book:1: Graphcache ranks the value from Retitle above it.',
    );
    await answer();
  });

  test('a resolver changes a value, also through a directive', async () => {
    const shout = (parent, _args, _cache, { fieldName }) => parent[fieldName].toUpperCase();
    const app = libraryApp({ resolvers: { Book: { title: shout } }, directives: { shout: () => shout } });
    await app.query('query Loud { books { id title blurb @_shout } }');
    expect(notesOn(app, 'Loud').slice(0, 2)).toEqual([
      'The app got another value for books.title than the server sent: the resolver on Book.title changed it.',
      'The app got another value for books.blurb than the server sent: the resolver on Book.blurb changed it.',
    ]);
  });

  test('a refresh of one page keeps the others as they were cached', async () => {
    const app = libraryApp({ resolvers: { Query: { catalogue: relayPagination() } } });
    const page = catalogue('Page', 'id');
    for (const after of [undefined, '2']) (await app.query(page, { after })).stop();
    await app.query(page, {}, { requestPolicy: 'network-only' });
    expect(notesOn(app, 'Page')).toEqual([
      'The server sent 2 items in catalogue.edges, and the app got 4: the resolver on Query.catalogue merged in other pages as they are cached. This request refreshed only its own page.',
    ]);
  });
});

describe.each(['without a schema', 'with a schema'])('a correct app %s', (variant) => {
  test('has no finding, and few of these notes on a run', async () => {
    const app = libraryApp({
      schema: variant === 'with a schema' ? librarySchema() : undefined,
      keys: new Proxy(
        {},
        { get: (_, typename) => EMBEDDED[typename] ?? (typename === 'Book' ? ({ id }) => id : () => null) },
      ),
      resolvers: {
        Query: {
          catalogue: relayPagination(),
          books: simplePagination(),
          book: (_, { id }) => ({ __typename: 'Book', id }),
        },
      },
      optimistic: {
        ...OPTIMISTIC,
        buy: ({ title }) => ({ __typename: 'Book', id: 'new', title }),
        discard: () => true,
      },
      ...onMutation({
        buy({ buy }, _args, cache) {
          cache.updateQuery(
            { query: gql('{ wishes { id title } }') },
            (data) => data && buy && { wishes: [...data.wishes, buy] },
          );
        },
        discard(_result, { id }, cache) {
          for (const args of [{ skip: 0 }, { skip: 0, limit: 3 }]) cache.invalidate('Query', 'stack', args);
          cache.invalidate('Query', 'genre', { slug: id });
        },
      }),
    });
    await app.query('query Wishes { wishes { id title } }');
    await app.query('query Genre { genre(slug: "saga") { label } }');
    await app.query('query Stack { stack(skip: 0, limit: 3) { books { id } } }');
    for (const after of [undefined, '2']) await app.query(catalogue('Page', 'id title'), { after });
    for (const skip of [0, 2])
      await app.query('query Shelf($skip: Int) { books(skip: $skip, limit: 2) { id title } }', { skip });
    await app.query(BOOK, { id: '2' });
    for (const [mutation, variables] of [[BUY], [BUY, { title: 'Bad' }], [RETITLE], [DISCARD, { id: '4' }]])
      await app.mutate(mutation, variables);
    const { runs, findings } = app.analysis();
    expect(findings).toEqual([]);
    expect(runs.map(ours).filter((notes) => notes.length > 4)).toEqual([]);
  });
});

describe('without withDevtools', () => {
  const plainApp = (options) => libraryApp(options, { create: cacheExchange });
  const advised = (app) =>
    app
      .analysis()
      .runs.filter(({ notes }) => notes.some(({ type }) => type === 'needs-with-devtools'))
      .map(({ name }) => name);

  test('it is advised where an updater may have thrown, and where an optimistic update does not show', async () => {
    const app = plainApp({
      optimistic: { buy: () => ({ __typename: 'Book', id: 'new' }) },
      ...onMutation({ buy: appendTo('buy'), discard: (result) => result.none.id }),
    });
    await app.query(BOOKS);
    await app.mutate(BUY);
    expect(await hasThrown(() => app.mutate(DISCARD))).toBe(true);
    expect(app.analysis().runs.flatMap(ours)).toEqual([
      expect.stringMatching(/^To see which field the optimistic update lacks/),
      expect.stringMatching(/^The response came, but no result followed/),
    ]);
  });

  test('it is advised, with its code, only where it would have the answer', async () => {
    const app = plainApp({ resolvers: { Query: { catalogue: relayPagination() } }, optimistic: OPTIMISTIC });
    const list = await app.query(BOOKS);
    await app.mutate(RETITLE);
    for (const after of [undefined, '2']) (await app.query(catalogue('Page', 'id'), { after })).stop();
    expect([titlesOf(list), advised(app)]).toEqual(['Kim,Ulysses,Beloved,Dune', []]);

    await app.mutate(ORDER);
    await app.mutate(BUY);
    const nulled = plainApp({ resolvers: { Query: { catalogue: relayPagination() } } });
    await nulled.query('query Count { catalogue { count } }');
    expect([advised(app), advised(nulled)]).toEqual([['Order', 'Buy'], ['Count']]);
    expect(notesOn(nulled, 'Count')).toEqual([
      expect.stringMatching(/^The server sent data, but the app got null.*\nimport \{ withDevtools \}/s),
    ]);
    expect(accountOf(app, 'Order')).toEqual({ 'Left alone': ['Books'] });
  });
});

describe('the reports in a saved file', () => {
  test('hold no credential from a key, an argument or a variable', async () => {
    const app = libraryApp({
      keys: { ...EMBEDDED, Session: ({ token }) => token },
      ...onMutation({
        discard(_result, _args, cache, { variables }) {
          cache.invalidate('Query', 'books', { token: 'tk#2' });
          cache.invalidate({ __typename: 'Session', token: 'tk#3' });
          cache.invalidate({ __typename: 'Book', id: variables.secret });
          cache.link('Query', 'session', { __typename: 'Session', token: 'tk#5' });
        },
      }),
    });
    await app.query('{ books(token: "tk#1") { id } }');
    await app.mutate('mutation Discard($secret: ID!) { discard(id: $secret) }', { secret: 'tk#4' });
    const storeText = (options) =>
      JSON.stringify(
        readRecording(app.recorder.save(options)).events.filter(({ name }) => name?.startsWith('graphcache')),
      );
    expect(new Set(storeText({ keepCredentials: true }).match(/tk#\d/g)).size).toBe(5);
    expect(storeText().match(/tk#\d/g)).toBe(null);
    expect(notesOn(app, 'Discard').join()).toContain('invalidated books(token: "[masked]"), which is not cached');
  });

  test('can have any part damaged, and still be read', async () => {
    const titles = [
      'an optimistic entity that lacks a field of its list',
      'pages of one field with different selections',
      'an invalidation with some of the arguments',
    ];
    const recordings = [];
    for (const title of titles)
      recordings.push(readRecording((await FAULTS[title].run(false))[0].recorder.save()).events);
    const damage = (value, [step, ...path], junk) => {
      const names = value && typeof value === 'object' ? Object.keys(value) : [];
      if (step === undefined || !names.length) return junk;
      const name = names[step % names.length];
      return Object.assign(value, { [name]: damage(value[name], path, junk) });
    };
    const property = fc.property(
      fc.constantFrom(...recordings),
      fc.array(fc.nat(11), { maxLength: 7 }),
      fc.jsonValue(),
      (events, path, junk) => {
        const session = new Session();
        for (const event of events) {
          const detail = event.name?.startsWith('graphcache') && JSON.parse(event.detail);
          for (const part of ['report', 'gaps']) if (detail?.[part]) detail[part] = damage(detail[part], path, junk);
          session.add(detail ? { ...event, detail: JSON.stringify(detail) } : { ...event });
        }
        for (const run of session.runs) {
          session.consequencesOf(run);
          for (const { sentence } of session.notesOf(run)) expect(sentenceText(sentence)).not.toContain('[object');
        }
      },
    );
    fc.assert(property, { seed: 11, numRuns: 150 });
  });
});

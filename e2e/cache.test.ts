import { relayPagination } from '@urql/exchange-graphcache/extras';
import { expect, test } from 'vitest';
import { press, settled } from '../demo/tour.ts';
import type { Panel } from '../harness/panel.ts';
import {
  CAUSE,
  DETAILS,
  EMPTY,
  exportRecording,
  FILE_BANNER,
  importFile,
  labelled,
  openTab,
  STATUS,
  selectRow,
} from '../harness/timeline-parts.ts';
import { appendTo, BOOK, BOOKS, DISCARD, ORDER } from '../test/support/graphcache-cases.ts';
import { libraryApp } from '../test/support/library.ts';
import { describeInBrowsers, SIZES } from './suite.ts';
import { tempFile } from './temp-files.ts';

const SOURCE = '[data-testid="cache-source"]';
const KEY = '[data-testid="entity-key"]';
const ENTITY = '[data-testid="entity"]';
const FIELD = '[data-testid="field"]';
const VERSION = '[data-testid="version"]';
const MOMENT = '[data-testid="moment"] .chip';
const HELD = '[data-testid="held-row"]';
const OPERATION = '[data-testid="held-operation"]';
const SEARCH = labelled('Search the cache');

const linesOf = async (panel: Panel, selector: string): Promise<string[]> =>
  (await panel.texts(selector)).map((text) => text.replace(/\s+/g, ' ').replace(/ \d\d:[\d:.]+$/, ''));

/** One session of a real client, with several mistakes in its options. */
async function recordMistakes(): Promise<string> {
  const app = libraryApp({
    resolvers: { Query: { catalogue: relayPagination() } },
    optimistic: { buy: () => ({ __typename: 'Book', id: 'new' }) },
    updates: {
      Mutation: {
        buy: appendTo('buy'),
        discard: (_result, _args, cache) => cache.invalidate('Query', 'books', { shelf: 'a' }),
      },
    },
  });
  await app.query(BOOKS);
  await app.query('query Shelf { books(shelf: "a", limit: 2, token: "shelf-token-1") { id } }');
  await app.query('query Count { catalogue { count } }');
  await app.query('query Genre { genre(slug: "saga") { label } }');
  (await app.query(BOOK, { id: '2' })).stop();
  await app.mutate(ORDER);
  await app.mutate(DISCARD);
  await app.mutate('mutation Retitle { retitle(id: "2", title: "Kim") { id } }');
  await app.mutate('mutation Buy { buy(title: "Kim") { id } }');
  await app.mutate('mutation Wish { wish { id } }');
  return app.recorder.save({ keepCredentials: true });
}

describeInBrowsers('the Cache tab', (suite) => {
  test('follows a mutation, goes back in time, and sends nothing', async () => {
    const { page, panel, errors } = await suite.open();
    await panel.setSize(SIZES.large);
    await settled(page);
    await press(page, 'policy-cache-first');
    await press(page, 'policy-cache-only');
    await panel.waitForText('2 requests', STATUS);

    await openTab(panel, 'Cache');
    await expect.poll(() => panel.texts(KEY)).toEqual(['Query', 'Stats:all', 'Todo:1', 'Todo:2', 'Todo:3']);
    expect(await panel.text(SOURCE)).toContain('Rebuilt from results');
    await panel.clickText('Query', KEY);
    await panel.clickText('Todo:2', `${FIELD} .link`);
    await panel.clickText('done', FIELD);
    await panel.waitForText('Todos', '[data-testid="holders"]');
    await panel.click('[data-testid="holders"] .link');
    await panel.waitForText(/1 subscriber · cache-first.*invalidates Todo.*Open the urql panel/s, OPERATION);
    expect(await linesOf(panel, HELD)).toEqual([
      expect.stringMatching(/^Q Todos 1 data \d+ s cached Todo$/),
      expect.stringMatching(/^Q Stats not in use data \d+ s cached Stats$/),
    ]);
    expect(await panel.axe()).toEqual([]);
    await openTab(panel, 'Entities');

    // The mutation and its refetch are all that the server has had since the tab was opened.
    await press(page, 'toggle-2');
    await expect
      .poll(() => linesOf(panel, VERSION))
      .toEqual(['true ToggleTodo, run 1', expect.stringMatching(/^false Todos/)]);
    expect(await panel.texts(FIELD)).toContain('done: true');
    expect(suite.demo.requestCount()).toBe(4);
    await press(page, 'invalidate');
    await panel.waitForText('Todo:4', KEY);

    await panel.clickText('ToggleTodo', `${VERSION} .link`);
    await panel.waitForText('sent this mutation', CAUSE);
    await panel.clickText('before this run', `${DETAILS} .link`);
    await panel.waitForText('as it was before', SOURCE);
    expect(await panel.texts(FIELD)).toContain('done: false');
    expect(await panel.texts(KEY)).not.toContain('Todo:4');
    await panel.clickText('After', MOMENT);
    await panel.waitForText('done: true', FIELD);
    expect(await linesOf(panel, '[data-testid="entity-row"]:has(.badge)')).toEqual([
      expect.stringMatching(/^Todo:2 .* changed$/),
    ]);
    expect(await panel.axe()).toEqual([]);
    await panel.clickText('Now', MOMENT);

    await panel.fill(SEARCH, 'plants');
    await expect.poll(() => panel.texts(KEY)).toEqual(['Todo:4']);
    await panel.click('[data-testid="type-row"]');
    await panel.waitForGone(KEY);
    await panel.press('ArrowRight', 'ArrowDown');
    await panel.waitForText('Todo:4', `${ENTITY} h2`);
    await panel.fill(SEARCH, 'nowhere');
    await panel.waitForText('No entity matches', EMPTY);

    await page.evaluate(() =>
      demo.clients
        .document()
        .mutation(demo.documents.ToggleTodo, { id: '1' }, { additionalTypenames: ['Stats'] })
        .toPromise()
        .then(() => {}),
    );
    await openTab(panel, 'Operations');
    await panel.fill(SEARCH, 'stats');
    await panel.clickText('invalidated', HELD);
    await panel.waitForText('Invalidated for Stats by ToggleTodo', OPERATION);
    expect(errors).toEqual([]);
  });

  test("shows Graphcache's own store, names a miss, and does both from a file", async () => {
    const { page, panel, errors } = await suite.open('/?cache=graphcache');
    await panel.setSize(SIZES.large);
    await press(page, 'field-miss');
    await selectRow(panel, 'TodoNotes');
    await panel.waitForText('Graphcache had no value for notes on Todo:1', '[data-testid="cache-miss"]');
    await page.evaluate(() =>
      demo.clients
        .graphcache()
        .query(demo.documents.TodoTitle, {})
        .toPromise()
        .then(() => {}),
    );
    await selectRow(panel, 'TodoTitle');
    await panel.waitForText(/Invalid key.*Query\.todo\(id: "1"\)/, '[data-testid="cache-warning"]');

    await openTab(panel, 'Cache');
    await panel.waitForText("Graphcache's store", SOURCE);
    await panel.clickText('Todo:2', KEY);
    await panel.clickText('done', FIELD);
    await press(page, 'toggle-2');
    const history = [
      'true ToggleTodo, run 1',
      'true optimistic ToggleTodo, run 1',
      expect.stringMatching(/^false Todos/),
    ];
    await expect.poll(() => linesOf(panel, VERSION)).toEqual(history);

    await press(page, 'login');
    await panel.clickText('Session:1', KEY);
    await panel.clickText('token', FIELD);
    await panel.waitFor(`${VERSION} .secret`);
    expect(await panel.text()).not.toContain('demo-session-token');
    await panel.click(`${VERSION} .secret`);
    await panel.waitForText('demo-session-token', VERSION);
    await press(page, 'delete-3');
    await expect.poll(() => panel.texts(KEY)).not.toContain('Todo:3');
    await panel.setSize(SIZES.side);
    expect(await panel.axe()).toEqual([]);
    await panel.setSize(SIZES.large);

    const keys = await panel.texts(KEY);
    const { text } = await exportRecording(panel);
    expect(text).not.toContain('demo-session-token');
    await importFile(panel, await tempFile('store.json', text));
    await panel.waitForText('store.json', FILE_BANNER);
    await panel.waitForText("Graphcache's store", SOURCE);
    expect(await panel.texts(KEY)).toEqual(keys);
    await panel.clickText('Todo:2', KEY);
    await panel.clickText('done', FIELD);
    await expect.poll(() => linesOf(panel, VERSION)).toEqual(history);
    await openTab(panel, 'Timeline');
    await selectRow(panel, 'TodoNotes');
    await panel.waitForText('notes on Todo:1', '[data-testid="cache-miss"]');
    expect(errors).toEqual([]);
  });

  test('brings the store back after Clear, and rests while it is hidden', async () => {
    const { page, panel, errors } = await suite.open('/?cache=graphcache');
    await panel.setSize(SIZES.large);
    await settled(page);
    await openTab(panel, 'Cache');
    await panel.waitForText('Todo:3', KEY);
    const keys = await panel.texts(KEY);
    const requests = suite.demo.requestCount();

    await panel.click(labelled('Clear'));
    await panel.waitForText('0 requests', STATUS);
    await panel.waitForText("Graphcache's store", SOURCE);
    expect([await panel.texts(KEY), suite.demo.requestCount()]).toEqual([keys, requests]);

    // This time a write is recorded before anyone looks.
    await openTab(panel, 'Timeline');
    await panel.click(labelled('Clear'));
    await press(page, 'delete-3');
    await selectRow(panel, 'DeleteTodo');
    await openTab(panel, 'Cache');
    await expect.poll(() => panel.text(SOURCE)).toMatch(/^Graphcache's store(?!.*incomplete)/s);
    await expect.poll(() => panel.texts(KEY)).toEqual(keys.filter((key) => key !== 'Todo:3'));

    await openTab(panel, 'Operations');
    await panel.waitForText(/\d+ s/, HELD);
    await panel.hide();
    const [whenHidden, later] = await panel.evaluate(async (selector) => {
      const tick = () => new Promise((resolve) => setTimeout(resolve, 1100));
      const read = () => document.querySelector(selector)?.textContent;
      await tick();
      const first = read();
      await tick();
      return [first, read()];
    }, HELD);
    expect([whenHidden, later]).toEqual([expect.stringMatching(/\d s/), whenHidden]);
    await panel.show();
    await expect
      .poll(() => panel.evaluate((selector) => document.querySelector(selector)?.textContent, HELD))
      .not.toBe(later);
    expect(errors).toEqual([]);
  });

  test('says what each mutation did to Graphcache, and why a result is null', async () => {
    const { panel } = await suite.open();
    await panel.setSize(SIZES.large);
    await importFile(panel, await tempFile('mistakes.json', await recordMistakes()));
    await panel.waitForText('mistakes.json', FILE_BANNER);
    const summaries = {
      Order:
        /Book:5 was stored, but no list links to it and Mutation.order has no updater, so Books and Shelf did not change.*Left alone/s,
      Discard:
        /invalidated books\(shelf: "a"\), which is not cached; books\(limit: 2, shelf: "a", token: .*See the fix/s,
      Retitle: /Retitle returned only id for Book:2, so nothing changed. Books also reads title/,
      Count: /The server sent data, but the resolver on Query.catalogue returned nothing/,
      Buy: /The optimistic Book:new has no title, and Graphcache sends no request during an optimistic update/,
      Wish: /Mutation.wish has no updater, so Graphcache dropped every other Book.*Set off.*Dropped.*Left alone/s,
    };
    for (const [name, summary] of Object.entries(summaries)) {
      await selectRow(panel, name);
      await panel.waitForText(summary, DETAILS);
      expect(await panel.text()).not.toContain('shelf-token-1');
    }
    expect(await panel.axe()).toEqual([]);
    await selectRow(panel, 'Order');
    await panel.clickText('Books', '[data-testid="unlinked-entity"] .link');
    await panel.waitForText('Re-read from Graphcache because the result of Book arrived', CAUSE);
    await openTab(panel, 'Findings');
    for (const title of [
      'Invalidation matched nothing',
      "A resolver lost the server's data",
      'Optimistic update lacks a field',
    ])
      await panel.waitForText(title);
    expect(await panel.text()).not.toContain('shelf-token-1');
  });
});

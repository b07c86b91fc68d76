import { expect, test } from 'vitest';
import { press } from '../demo/tour.ts';
import { DETAILS, labelled, openTab, ROW, STATUS, selectRow } from '../harness/timeline-parts.ts';
import { describeInBrowsers } from './suite.ts';

/** Gives the page `answering(data, options)`: a real client whose last exchange answers with `data`. */
const addAnsweringClient = (page) =>
  page.evaluate(() => {
    const { urql, lens } = window.demo;
    window.answering = (data, options) => {
      const announce = (input) =>
        urql.mapExchange({
          onOperation: (operation) =>
            void input.dispatchDebug({ type: 'odd', message: '<img src=x>', operation, data: operation.context.odd }),
          onResult: (result) => ({ ...result, data }),
        })(input);
      const fetch = async () => Response.json({ data: {} });
      return new urql.Client({
        url: '/graphql',
        fetch,
        exchanges: [lens.createDevtoolsExchange(options), announce, urql.fetchExchange],
      });
    };
  });

describeInBrowsers('values', (suite) => {
  test('of every kind show readably, and reach the app untouched', async () => {
    const { page, panel, errors } = await suite.open();
    await addAnsweringClient(page);
    const isUntouched = await page.evaluate(async () => {
      const form = new FormData();
      form.append('field', 'in form');
      const twice = { seen: 'in full' };
      const odd = {
        big: 10n ** 20n,
        missing: undefined,
        nan: Number.NaN,
        date: new Date(0),
        map: new Map([['key', 'in map']]),
        set: new Set(['in set']),
        file: new File(['abc'], 'a.txt'),
        form,
        headers: new Headers({ 'x-id': 'in headers' }),
        response: new Response('unread', { status: 418 }),
        error: new Error('outer', { cause: new Error('inner') }),
        run() {},
        symbol: Symbol('tag'),
        node: document.body,
        proxy: new Proxy({ behind: 'a proxy' }, {}),
        get broken() {
          throw new Error('no access');
        },
        parsed: JSON.parse('{"__proto__":"a key"}'),
        first: twice,
        second: twice,
        markup: '<img src=x>',
      };
      odd.self = odd;
      const keys = Object.keys(odd).join();
      const variables = { date: odd.date, map: odd.map, nan: odd.nan, markup: odd.markup };
      const { data } = await window.answering(odd).query('query Odd { serverTime }', variables, { odd });
      return data === odd && Object.keys(odd).join() === keys && (await odd.response.text()) === 'unread';
    });
    expect(isUntouched).toBe(true);

    await panel.setSize({ width: 1200, height: 1000 });
    await selectRow(panel, 'Odd');
    await openTab(panel, 'Result');
    await panel.waitForText('circular', DETAILS);
    const rows = await panel.texts('[role="treeitem"]');
    expect(rows).toEqual(
      expect.arrayContaining([
        'big: 100000000000000000000n',
        'missing: undefined',
        'nan: NaN',
        'date: Date 1970-01-01T00:00:00.000Z',
        'key: "in map"',
        '0: "in set"',
        'name: "a.txt"',
        'field: "in form"',
        'x-id: "in headers"',
        'status: 418',
        'message: "inner"',
        'run: [ƒ run()]',
        'symbol: [Symbol(tag)]',
        'node: [<body>]',
        'behind: "a proxy"',
        'broken: [threw no access]',
        '__proto__: "a key"',
        'markup: "<img src=x>"',
        'self: [circular]',
      ]),
    );
    expect(rows.filter((row) => row === 'seen: "in full"')).toHaveLength(2);
    await openTab(panel, 'Variables');
    await panel.waitForText(/key: "in map".*nan: NaN.*big: 100000000000000000000n/s, DETAILS);
    await openTab(panel, 'Events');
    await panel.click({ selector: '[data-testid="event-row"]', text: '<img src=x>' });
    await panel.waitForText('big: 100000000000000000000n', DETAILS);
    expect(await panel.count('img')).toBe(0);
    expect(errors).toEqual([]);
  });

  test('stay within their limits: whole, visibly cut, redacted, or counted', async () => {
    const { page, panel } = await suite.open();
    await addAnsweringClient(page);
    await page.evaluate(async () => {
      const items = (length) => Array.from({ length }, (_, id) => ({ id, text: `item ${id} `.padEnd(1000, '.') }));
      await window.answering({ items: items(5000) }).query('query Large { serverTime }', {});
      await window.answering({ items: items(70_000) }).query('query Huge { serverTime }', {});
      await window.answering({ ssn: '078-05' }, { redact: ['ssn'] }).query('query Next { serverTime }', {});
    });
    await selectRow(panel, 'Large');
    await openTab(panel, 'Result');
    await panel.fill(labelled('Search the result'), 'item 4999');
    expect(await panel.waitForText('1 match', DETAILS)).not.toContain('cut at');
    await selectRow(panel, 'Huge');
    await panel.waitForText('cut at the size limit', DETAILS);
    await selectRow(panel, 'Next');
    await panel.waitForText('ssn: "[masked]"', DETAILS);

    await panel.click(labelled('Clear'));
    await panel.waitForText('0 runs', STATUS);
    // Four events for each, and no chance to send any: the page keeps the newest 20,000.
    await page.evaluate(() => {
      const { clients, documents } = window.demo;
      for (let round = 0; round < 8000; round++)
        clients.document().readQuery(documents.Stats, {}, { requestPolicy: 'cache-only' });
    });
    await panel.waitForText(/^5,000 runs.*12,000 events dropped from the page's log/s, STATUS);

    await page.evaluate(() => {
      for (const detail of ['not JSON', '{}', '['.repeat(1e5), { not: 'text' }])
        dispatchEvent(new CustomEvent('urql-lens:page', { detail }));
    });
    await press(page, 'anonymous');
    await panel.waitForText('{ serverTime }', ROW);
    expect(await panel.text(STATUS)).toContain('3 bad messages skipped');
  });
});

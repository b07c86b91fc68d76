import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { distPath } from '../harness/paths.ts';
import { CAUSE, copied, DETAILS, labelled, rowNames, selectRow } from '../harness/timeline-parts.ts';
import { BINDINGS, EXERCISED, exercise, recordedIn, requestLines, visit } from './fixture-parts.ts';
import { load, TODOS } from './fixtures/load.js';
import { describeInBrowsers, until } from './suite.ts';

const LEGACY_BANNER = '[data-testid="legacy-banner"]';
const ROWS = ['AddTodo', 'OnTick', 'Todo', 'Todo', 'Todos'];

describeInBrowsers(
  'apps',
  (suite) => {
    test('each binding shows its operations, and sends what it sends without the hook', async () => {
      const { page, panel, errors, logs } = await suite.open('/?app=old-core');
      for (const app of BINDINGS) {
        await visit(suite, page, `/?app=${app}`);
        await exercise(page);
        const unobserved = suite.demo.operationNames().sort();

        await visit(suite, page, `/?app=${app}&with=lens`);
        await exercise(page);
        expect(suite.demo.operationNames().sort(), app).toEqual(unobserved);
        const recorded = await recordedIn(panel, suite);
        expect(requestLines(recorded), app).toEqual(EXERCISED);
        expect(
          recorded.runs.filter((run) => run.refetch).map((run) => run.cause.type),
          app,
        ).toEqual(['invalidation']);
        expect(recorded.findings, app).toEqual([]);
        expect((await rowNames(panel)).sort(), app).toEqual(ROWS);
      }
      expect(errors).toEqual([]);
      expect(logs.filter(({ type }) => type === 'warn' || type === 'error')).toEqual([]);
    });

    test('a module that ran on the server hydrates, with its own fetch', async () => {
      const { page, panel, errors } = await suite.open('/blank');
      const template = await readFile(distPath('fixtures', 'index.html'), 'utf8');
      const render = async (staleWhileRevalidate) => {
        const { rendered } = await load({ fetch: (url, init) => fetch(new URL(url, suite.demo.url), init) });
        const state = `<script>fromServer = ${JSON.stringify({ rendered, staleWhileRevalidate })}</script>`;
        suite.demo.reset();
        await page.goto(`${suite.demo.serve('/rendered', template.replace('<body>', state))}?app=hydrated`);
        await page.waitForFunction('window.loaded?.data.todos.length === 3');
      };

      await render(false);
      await selectRow(panel, 'Todos');
      await panel.waitForText('server-rendered data, restored by ssrExchange', DETAILS);
      await panel.waitForText('start the viewer with npx urql-lens', DETAILS);
      expect(suite.demo.requestCount()).toBe(0);

      await render(true);
      const { runs } = await recordedIn(panel, suite);
      expect(runs).toMatchObject([
        { noRequest: 'server-rendered', results: [{ stale: true }] },
        { cause: { type: 'revalidate', run: runs[0].id }, requests: 1 },
      ]);
      expect(await page.evaluate('ownFetches')).toBe(1);

      // The refocus exchange, set off by the browser itself.
      await page.evaluate(`void loaded.client.query(${JSON.stringify(TODOS)}, {}).subscribe(() => {})`);
      await page.evaluate("void (window.cover = open('/blank'))");
      await until(() => page.evaluate('document.hidden'), 'the page to be hidden');
      await page.evaluate('cover.close()');
      await page.bringToFront();
      await until(() => suite.demo.requestCount() === 2, 'the refetch');
      expect((await recordedIn(panel, suite)).runs.slice(3).map((run) => run.cause.type)).toEqual([
        'focus',
        'revalidate',
      ]);
      expect(errors).toEqual([]);
    });

    test('the hook, bundled against @urql/core 2.0.0, records and takes commands', async () => {
      const { page, panel, errors } = await suite.open('/?app=old-core&with=lens');
      await page.waitForFunction('window.result?.data');
      const act = (action, input) =>
        page.evaluate(
          (detail) => dispatchEvent(new CustomEvent('urql-lens:panel', { detail })),
          JSON.stringify({ type: 'act', client: 1, request: action, action, input }),
        );

      await act('execute', { kind: 'mutation', document: 'mutation AddTodo { addTodo(text: "New") { id } }' });
      await page.waitForFunction('result.data.todos.length === 4');
      const key = await page.evaluate('result.operation.key');
      await act('override', { key, override: 'graphql-error' });
      await page.waitForFunction('result.error?.graphQLErrors[0].message === "Simulated by urql Lens"');
      await act('override', { key });
      await page.waitForFunction('!result.error && result.data.todos.length === 4');

      expect(requestLines(await recordedIn(panel, suite))).toEqual([
        'AddTodo {} devtools data',
        'Todos {} app data',
        'Todos {} invalidation data',
      ]);
      expect(errors).toEqual([]);
    });

    test('an app with @urql/devtools works unchanged, and the panel shows the switch', async () => {
      const { page, errors, openPanel } = await suite.browser.openTab(`${suite.demo.url}?app=react&with=legacy`);
      await exercise(page);
      const panel = await openPanel();
      const recorded = await recordedIn(panel, suite);
      expect(requestLines(recorded)).toEqual(EXERCISED);
      expect(recorded.findings).toEqual([]);
      expect((await rowNames(panel)).sort()).toEqual(ROWS);

      await selectRow(panel, 'Todos');
      await panel.waitForText('Refetched because AddTodo returned Todo (inferred)', CAUSE);
      await panel.waitForText(/@urql\/devtools cannot report causes, call sites/, LEGACY_BANNER);
      expect(await copied(panel, () => panel.click(labelled('Copy the import')))).toBe(
        "import { devtoolsExchange } from 'urql-lens';",
      );
      expect(await panel.axe()).toEqual([]);

      for (const order of ['with=lens&with=legacy', 'with=legacy&with=lens']) {
        await visit(suite, page, `/?app=svelte&${order}`);
        await exercise(page);
        const both = await recordedIn(panel, suite);
        expect(requestLines(both), order).toEqual(EXERCISED);
        expect([both.runs.length, both.findings], order).toEqual([EXERCISED.length, []]);
        expect(await panel.count(LEGACY_BANNER), order).toBe(0);
      }
      expect(errors).toEqual([]);
    });
  },
  'fixtures',
);

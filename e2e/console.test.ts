import { expect, onTestFinished, test } from 'vitest';
import { startDemo } from '../demo/server/start.ts';
import { addTodo, byId, press, settled } from '../demo/tour.ts';
import { CONSOLE_STATUS, DOCUMENT, NOTICE, VARIABLES, whyDisabled } from '../harness/actions-parts.ts';
import { distPath } from '../harness/paths.ts';
import { CAUSE, DETAILS, labelled, openTab, ROW, selectRow } from '../harness/timeline-parts.ts';
import { describeInBrowsers, SIZES } from './suite.ts';
import { tempFile } from './temp-files.ts';

const PROBLEM = byId('console-problem');
const RESULT = '[role="tree"]';
const DOCS = byId('schema-docs');

const run = (panel) => panel.press('Mod+Enter');
const linesOf = (panel, editor) => panel.texts(`${editor} .cm-line`);
const isEditorLoaded = (panel) => panel.evaluate(() => !!document.querySelector('link[href*="ConsoleView"]'));

/** Picks an option by keyboard, which is the one way that works in both browsers' DevTools. */
async function choose(panel, label, text) {
  const steps = await panel.evaluate(
    (selector, text) => {
      const select = document.querySelector(selector);
      select.focus();
      return [...select.options].findIndex((option) => option.text === text) - select.selectedIndex;
    },
    `select${labelled(label)}`,
    text,
  );
  await panel.press(...Array(Math.abs(steps)).fill(steps < 0 ? 'ArrowUp' : 'ArrowDown'));
}

describeInBrowsers('the Run tab', (suite) => {
  test('sends nothing until asked, then runs each kind of operation through the app’s client', async () => {
    const { page, panel, errors } = await suite.open();
    const sent = () => suite.demo.operationNames();
    await settled(page);
    await panel.waitFor(ROW);
    expect(await isEditorLoaded(panel)).toBe(false);

    // Every tab, and every tab within it.
    expect(await panel.texts(`${labelled('Views')} [role="tab"]`)).toEqual(['Timeline', 'Findings', 'Cache', 'Run']);
    await selectRow(panel, 'Todos');
    for (const view of ['Timeline', 'Findings', 'Cache', 'Run']) {
      await openTab(panel, view);
      if (view === 'Run') await panel.waitFor(DOCUMENT);
      const inner = '#main-panel [role="tab"]';
      for (let nth = (await panel.count(inner)) - 1; nth >= 0; nth--) await panel.click({ selector: inner, nth });
    }
    expect(await isEditorLoaded(panel)).toBe(true);

    // Mistakes are marked where they are.
    await panel.fill(DOCUMENT, 'query One($id:ID!){todo(id:$id){text:}}');
    await run(panel);
    await panel.waitForText(/Not sent\. Syntax Error: Expected Name.*document, line 1/, PROBLEM);
    expect(await panel.texts(`${DOCUMENT} .cm-lintRange`)).toEqual(['}']);
    await panel.press('ArrowLeft', 'ArrowLeft', 'Backspace');
    await run(panel);
    await panel.waitForText('$id is required', PROBLEM);
    await panel.fill(VARIABLES, '{id:2}');
    await run(panel);
    await panel.waitForText(/This is not JSON.*variables, line 1/, PROBLEM);
    await panel.waitFor(`${VARIABLES} .cm-lintRange`);
    expect(await panel.axe()).toEqual([]);
    expect([sent(), suite.demo.requestCount()]).toEqual([['Todos'], 1]);

    // A query, from the network and then from the app's cache.
    await panel.fill(VARIABLES, '{"id":2}');
    await panel.click(labelled('Prettify'));
    await expect.poll(() => linesOf(panel, VARIABLES)).toEqual(['{', '  "id": 2', '}']);
    expect(await linesOf(panel, DOCUMENT)).toEqual([
      'query One($id: ID!) {',
      '  todo(id: $id) {',
      '    text',
      '  }',
      '}',
    ]);
    await run(panel);
    await panel.waitForText('Add a todo and see why', RESULT);
    await panel.waitForText(/^Done in/, CONSOLE_STATUS);
    await choose(panel, 'Request policy', 'cache-first');
    await panel.click(`button${labelled('Run')}`);
    await panel.waitForText(/^From the cache/, CONSOLE_STATUS);
    expect(sent()).toEqual(['Todos', 'One']);
    await panel.clickText('Timeline', '.console-status button');
    await panel.waitForText(/from this panel/, CAUSE);
    await openTab(panel, 'Run');

    // A subscription goes on until Stop.
    await panel.fill(DOCUMENT, 'subscription Ticks{tick}');
    await run(panel);
    await panel.waitForText('Listening · 3 results', CONSOLE_STATUS);
    await panel.waitForText('tick: 3', RESULT);
    await panel.waitForText(/Run\s*live/, '#main-tab-console');
    await panel.click(labelled('Stop'));
    await panel.waitForText('Stopped · 3 results', CONSOLE_STATUS);
    expect(await whyDisabled(panel, 'Stop')).toMatch(/Nothing is running/);

    // A mutation that the user wrote is sent at once, and the app sees it.
    await panel.fill(DOCUMENT, 'mutation Add{addTodo(text:"From Run"){id}}');
    await run(panel);
    await expect.poll(() => page.$eval(byId('todos'), (list) => list.textContent)).toContain('From Run');
    expect(sent()).toEqual(['Todos', 'One', 'Ticks', 'Add', 'Todos']);

    // The history brings back the document, the variables and the policy.
    await panel.click(`button${labelled('History')}`);
    await panel.waitForText(/Add.*Ticks.*One/s, '[role="menu"]:popover-open');
    await panel.clickText('One', '[role="menuitem"]');
    await panel.waitForText('query One', DOCUMENT);
    expect(await panel.axe()).toEqual([]);
    expect(errors).toEqual([]);
  });

  test('opens a captured run, on its own client, and asks before it replays a mutation', async () => {
    const { page, panel, openPanel } = await suite.open();
    const added = () => suite.demo.operationNames().filter((name) => name === 'AddTodo').length;
    await press(page, 'login');
    await press(page, 'cache-graphcache');
    await addTodo(page, 'Twice');
    await selectRow(panel, 'AddTodo');
    await panel.click(labelled('Open in Run'));
    await panel.waitForText('mutation AddTodo', DOCUMENT);
    await panel.waitForText('"text": "Twice"', VARIABLES);
    expect(await panel.evaluate(() => document.querySelector('.console-toolbar option:checked').text)).toBe(
      'graphcache',
    );

    await panel.click(`button${labelled('Run')}`);
    await panel.waitForText('Send AddTodo again?', 'dialog');
    expect(await panel.axe()).toEqual([]);
    // The focus starts on Cancel.
    await panel.press('Enter');
    await panel.waitForGone('dialog');
    expect([added(), await panel.count(CONSOLE_STATUS)]).toEqual([1, 0]);
    await panel.click(`button${labelled('Run')}`);
    await panel.clickText('Send mutation');
    await expect.poll(() => page.$eval(byId('todos'), (list) => list.textContent.match(/Twice/g).length)).toBe(2);
    expect(added()).toBe(2);

    // The other client has the document cache, which keys by variables too and has heard of neither todo.
    await panel.fill(DOCUMENT, 'query Todos{todos{id text done}}');
    await choose(panel, 'Request policy', 'cache-only');
    await run(panel);
    await panel.waitForText('Array(5)', RESULT);
    await choose(panel, 'Client', 'Client 1');
    await run(panel);
    await panel.waitForText('Not in the cache', CONSOLE_STATUS);
    await panel.fill(VARIABLES, '');
    await run(panel);
    await panel.waitForText('Array(3)', RESULT);

    // The history outlasts the panel, and holds no password.
    await openTab(panel, 'Timeline');
    await selectRow(panel, 'Login');
    await panel.click(labelled('Open in Run'));
    await panel.click(`button${labelled('Run')}`);
    await panel.clickText('Send mutation');
    await panel.waitForText(/^Done/, CONSOLE_STATUS);
    await panel.close();
    const reopened = await openPanel();
    await openTab(reopened, 'Run');
    await expect.poll(() => reopened.count('[role="menuitem"]')).toBeGreaterThan(1);
    await reopened.click(`button${labelled('History')}`);
    await reopened.clickText('Login', '[role="menuitem"]');
    await reopened.click(`button${labelled('Run')}`);
    await reopened.waitForText('This value was masked', PROBLEM);

    // The default is the client in use. A chosen one is followed across a reload, but never to another origin.
    expect(await reopened.evaluate(() => document.querySelector('.console-toolbar option:checked').text)).toBe(
      'graphcache',
    );
    await choose(reopened, 'Client', 'Client 1');
    await choose(reopened, 'Client', 'graphcache');
    await reopened.fill(DOCUMENT, '{stats{total}}');
    await choose(reopened, 'Request policy', 'network-only');
    await reopened.fill(VARIABLES, '');
    const elsewhere = await startDemo({ appDir: distPath('demo') });
    onTestFinished(elsewhere.close);
    await page.goto(`${elsewhere.url}?cache=graphcache`);
    await expect
      .poll(() => reopened.texts(`${labelled('Client')} option`))
      .toEqual(['graphcache', 'graphcache (gone)']);
    expect(await whyDisabled(reopened, 'Run')).toMatch(/is gone/);
    await page.goto(`${suite.demo.url}?cache=graphcache`);
    await expect.poll(() => whyDisabled(reopened, 'Run')).toBe('');
    await run(reopened);
    await reopened.waitForText('total: 5', RESULT);
  });

  test('loads a schema on request, for completion, checks and docs, or takes one from a file', async () => {
    const { page, panel } = await suite.open('/?cache=graphcache');
    await settled(page);
    await openTab(panel, 'Run');
    await openTab(panel, 'Schema');
    await panel.click(labelled('Load schema'));
    await panel.waitForText('Every todo that is not archived.', DOCS);
    expect(suite.demo.operationNames()).toEqual(['Todos', 'UrqlLensIntrospection']);

    await panel.fill(labelled('Search the schema'), 'estim');
    await expect
      .poll(() => panel.texts(byId('schema-entry')))
      .toEqual([expect.stringMatching(/^Todo\.estimate: String/)]);
    await panel.clickText('Todo', `${DOCS} button`);
    await panel.waitForText(/type Todo.*Something to be done.*attachment/s, DOCS);

    await panel.fill(DOCUMENT, '{todos{te');
    await panel.waitForText(/^text/, '.cm-tooltip-autocomplete [aria-selected]');
    await panel.clickText('text', '.cm-tooltip-autocomplete li');
    await panel.type(' txet');
    await expect.poll(() => panel.texts(`${DOCUMENT} .cm-lintRange`)).toEqual(['txet']);
    await run(panel);
    await panel.waitForText('Did you mean "text"?', PROBLEM);
    expect(await panel.axe()).toEqual([]);
    expect(suite.demo.requestCount()).toBe(2);
    await panel.clickText('Send anyway');
    await panel.waitForText('Cannot query field "txet"', byId('error-message'));

    // A server that refuses introspection.
    const refusal = JSON.stringify({ errors: [{ message: 'GraphQL introspection is not allowed.' }] });
    await page.evaluate(
      (url) => {
        const { urql, lens } = window.demo;
        window.locked = new urql.Client({
          url,
          exchanges: [lens.createDevtoolsExchange({ name: 'locked' }), urql.fetchExchange],
        });
      },
      suite.demo.serve('/locked.json', refusal),
    );
    await panel.waitForText('locked', 'option');
    await choose(panel, 'Client', 'locked');
    await openTab(panel, 'Schema');
    await panel.click(labelled('Load schema'));
    await panel.waitForText(
      /Introspection is off on this server.*introspection is not allowed/,
      byId('schema-problem'),
    );
    await panel.upload(byId('schema-input'), await tempFile('notes.txt', 'Buy milk'));
    await panel.waitForText('notes.txt is neither a schema', byId('schema-problem'));
    await panel.upload(
      byId('schema-input'),
      await tempFile('api.graphql', 'type Query { "<b>Now</b>" serverTime: String }'),
    );
    await panel.waitForText('From api.graphql', byId('schema-source'));
    await panel.waitForText('<b>Now</b>', DOCS);
    await panel.evaluate(() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['type Query { dropped: Int }'], 'dropped.graphql'));
      document
        .querySelector('.schema-pane')
        .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    });
    await panel.waitForText('dropped: Int', DOCS);
    expect(await panel.count(NOTICE)).toBe(0);
    await panel.setSize(SIZES.side);
    expect(await panel.axe()).toEqual([]);
  });

  test('will not load a schema through a client that answers without HTTP, even after Clear', async () => {
    const { page, panel } = await suite.open();
    await settled(page);
    await page.evaluate(async () => {
      const { urql, lens } = window.demo;
      window.carried = [];
      const socket = urql.subscriptionExchange({
        enableAllOperations: true,
        forwardSubscription: ({ operationName }) => ({
          subscribe(observer) {
            window.carried.push(operationName);
            Promise.resolve().then(() => observer.next({ data: { ping: 1 }, hasNext: false }));
            return { unsubscribe() {} };
          },
        }),
      });
      const exchanges = [lens.createDevtoolsExchange({ name: 'socket' }), urql.cacheExchange, socket];
      window.overSocket = new urql.Client({ url: '/graphql', exchanges });
      await window.overSocket.query('query Ping { ping }', {});
    });
    await selectRow(panel, 'Ping');
    await panel.waitForText('another transport', DETAILS);
    await panel.press('Mod+l');
    await panel.waitForGone(ROW);
    await openTab(panel, 'Run');
    await openTab(panel, 'Schema');
    await panel.waitFor(labelled('Load schema'));
    expect(await whyDisabled(panel, 'Load schema')).toBe('');

    await choose(panel, 'Client', 'socket');
    await expect.poll(() => whyDisabled(panel, 'Load schema')).toMatch(/without HTTP.*Open a schema file/);
    await panel.click(labelled('Load schema'));
    await panel.waitForText('its cache would keep the introspection result', NOTICE);
    await panel.upload(byId('schema-input'), await tempFile('api.graphql', 'type Query { ping: Int }'));
    await panel.waitForText('ping: Int', DOCS);
    expect(await page.evaluate('carried')).toEqual(['Ping']);
  });
});

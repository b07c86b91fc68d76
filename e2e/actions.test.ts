import { expect, test } from 'vitest';
import { byId, press, settled } from '../demo/tour.ts';
import { NOTICE, pickOverride, whyDisabled } from '../harness/actions-parts.ts';
import { CAUSE, DETAILS, exportRecording, labelled, openTab, ROW, selectRow } from '../harness/timeline-parts.ts';
import { BINDINGS } from './fixture-parts.ts';
import { describeInBrowsers } from './suite.ts';

const BANNER = byId('override-banner');
const UNDO = labelled('Undo the override of Todos');
const REAL = 'data: 3 todos, Open the urql panel';

/** The demo's own list: its state, and its error or its todos. */
const listIn = (frame) =>
  frame.evaluate(() => {
    const list = document.querySelector('[data-testid="todos"]');
    const todos = [...list.querySelectorAll('[data-testid="todo"] span')];
    const error = list.querySelector('[data-testid="todos-error"]')?.textContent;
    return `${list.dataset.state}: ${error ?? `${todos.length} todos, ${todos[0]?.textContent}`}`;
  });

/** Each control is disabled for that reason, and pressing one gives the reason instead of acting. */
async function expectDisabled(panel, reason) {
  for (const label of ['Refetch', 'Override']) await expect.poll(() => whyDisabled(panel, label)).toMatch(reason);
  await panel.click(`button${labelled('Override')}`);
  await panel.waitForText(reason, NOTICE);
  expect(await panel.count(':popover-open')).toBe(0);
  await panel.click(`${NOTICE} button`);
  await panel.click(labelled('Open in Run'));
  await panel.waitForText(reason, byId('empty-state'));
  expect(await whyDisabled(panel, 'Run')).toMatch(reason);
  await openTab(panel, 'Schema');
  expect(await whyDisabled(panel, 'Load schema')).toMatch(reason);
  await openTab(panel, 'Result');
  await openTab(panel, 'Timeline');
}

describeInBrowsers('acting on a live operation', (suite) => {
  test.each(['document', 'graphcache'])('each action changes the demo and is undone (%s)', async (cache) => {
    const { page, panel, errors } = await suite.open(`/?cache=${cache}`);
    const shows = (text) => expect.poll(() => listIn(page)).toBe(text);
    await settled(page);
    await selectRow(panel, 'Todos');

    for (const [choice, label, shown] of [
      ['Hang', 'hang', 'loading: 3 todos, Open the urql panel'],
      ['Fail with a network error', 'network error', 'error: [Network] Simulated by urql Lens'],
      ['Fail with a GraphQL error', 'GraphQL error', 'error: [GraphQL] Simulated by urql Lens'],
    ]) {
      await pickOverride(panel, choice);
      await shows(shown);
      await panel.waitForText(new RegExp(`Todos\\s+is overridden: ${label}`), BANNER);
      await panel.waitFor(`${ROW} ${labelled(`Overridden: ${label}`)}`);
      expect(await whyDisabled(panel, 'Refetch')).toMatch(/Undo it first/);
      await panel.click(UNDO);
      await shows(REAL);
      await panel.waitForGone(BANNER);
    }

    await pickOverride(panel, 'Return edited data…');
    const field = labelled('Data, as JSON');
    expect(JSON.parse(await panel.waitFor((field) => document.querySelector(field)?.value, field)).todos).toHaveLength(
      3,
    );
    await panel.fill(field, '{"todos":[{"id":"1","text":"Edited","done":false}]');
    await panel.clickText('Apply');
    await panel.waitForText('This is not JSON', 'dialog [role="alert"]');
    expect(await panel.axe()).toEqual([]);
    await panel.click(field);
    await panel.press('End', '}');
    await panel.clickText('Apply');
    await shows('data: 1 todos, Edited');
    await press(page, 'refresh');
    await shows('data: 1 todos, Edited');
    expect(await panel.axe()).toEqual([]);
    await panel.click(UNDO);
    await shows(REAL);
    expect(suite.demo.requestCount()).toBe(1);

    // A change that the app's client knows nothing of.
    const body = JSON.stringify({ query: 'mutation { deleteTodo(id: "1") }' });
    await fetch(`${suite.demo.url}graphql`, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    await expect.poll(() => whyDisabled(panel, 'Refetch')).toBe('');
    await panel.click(labelled('Refetch'));
    await shows('data: 2 todos, Add a todo and see why the list refetches');
    expect(suite.demo.requestCount()).toBe(3);
    await selectRow(panel, 'Todos');
    await panel.waitForText(/from this panel/, CAUSE);
    expect([errors, await panel.count(byId('findings-count'))]).toEqual([[], 0]);
  });

  test('an override outlasts Clear and a stopped background, and ends when the panel closes', async () => {
    const { page, panel, openPanel } = await suite.open();
    const shows = (text) => expect.poll(() => listIn(page)).toBe(text);
    const failed = 'error: [Network] Simulated by urql Lens';
    await settled(page);
    await selectRow(panel, 'Todos');
    // By keyboard: the menu opens on its first item.
    await panel.click(`button${labelled('Override')}`);
    await panel.waitFor('[role="menu"] :focus');
    await panel.press('ArrowDown', 'Enter');
    await shows(failed);

    await panel.click(labelled('Clear'));
    await panel.waitForGone(ROW);
    await suite.browser.stopBackground();
    await press(page, 'refresh');
    await panel.waitFor(ROW);
    await panel.waitFor(UNDO);
    await shows(failed);
    expect(suite.demo.requestCount()).toBe(1);

    await panel.close();
    await shows(REAL);
    const reopened = await openPanel();
    await reopened.waitFor(ROW);
    expect(await reopened.count(BANNER)).toBe(0);
  });

  test('an imported file and a frame that is gone disable the controls, with the reason', async () => {
    const { page, panel } = await suite.open(suite.demo.serve('/framed', '<!doctype html><iframe src="/"></iframe>'));
    await selectRow(panel, 'Todos');
    await expect.poll(() => whyDisabled(panel, 'Refetch')).toBe('');

    const { path } = await exportRecording(panel);
    await panel.upload(byId('import-input'), path);
    await panel.waitFor(byId('file-banner'));
    await selectRow(panel, 'Todos');
    await expectDisabled(panel, /An imported recording has no client/);
    await panel.clickText('Back to the page');

    await selectRow(panel, 'Todos');
    await pickOverride(panel, 'Hang');
    await panel.waitFor(BANNER);
    await page.$eval('iframe', (frame) => frame.remove());
    await panel.waitForGone(BANNER);
    await expectDisabled(panel, /frame of this client is gone/);
    expect(suite.demo.requestCount()).toBe(1);
  });
});

describeInBrowsers(
  'acting on other apps',
  (suite) => {
    test('an error reaches each binding, and is undone', async () => {
      const { page, panel, errors } = await suite.open('/blank');
      const output = () => page.evaluate(() => document.querySelector('output')?.textContent ?? '');
      for (const app of BINDINGS) {
        await page.goto(`${suite.demo.url}?app=${app}&with=lens`);
        await expect.poll(output).toContain('3 todos');
        await panel.waitForGone(DETAILS);
        await selectRow(panel, 'Todos');
        await pickOverride(panel, 'Fail with a GraphQL error');
        await expect.poll(output, { message: app }).not.toContain('3 todos');
        await panel.click(UNDO);
        await expect.poll(output, { message: app }).toContain('3 todos');
      }
      expect(suite.demo.operationNames().filter((name) => name === 'Todos')).toHaveLength(BINDINGS.length);
      expect(errors).toEqual([]);
    });

    test('@urql/devtools disables the controls, with the reason', async () => {
      const { panel } = await suite.open('/?app=react&with=legacy');
      await selectRow(panel, 'Todos');
      await expectDisabled(panel, /@urql\/devtools cannot do this/);
    });
  },
  'fixtures',
);

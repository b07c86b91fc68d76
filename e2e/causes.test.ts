import { expect, test } from 'vitest';
import { press, settled } from '../demo/tour.ts';
import { NOTICE } from '../harness/actions-parts.ts';
import {
  CAUSE,
  DETAILS,
  EMPTY,
  FILE_BANNER,
  importFile,
  labelled,
  laneOf,
  openTab,
  ROW,
  RUN_ROW,
  STATUS,
  selectRow,
} from '../harness/timeline-parts.ts';
import { FINDING_RULES } from '../src/model/findings/index.ts';
import { analyze } from '../src/recording/index.ts';
import { describeInBrowsers } from './suite.ts';
import { tempFile } from './temp-files.ts';

describeInBrowsers('causes, findings and files', (suite) => {
  test('a run says why it ran, where from, and what changed', async () => {
    const { page, panel } = await suite.open();
    await selectRow(panel, 'Todos');
    await panel.waitForText(/^1 run and 1 peek · 1 request/, STATUS);
    expect(await panel.text('[data-testid="run-number"]')).toBe('run 1 of 1');
    await panel.waitForText('<TodoList>', '[data-testid="component"]');
    expect(await panel.text('[data-testid="call-site"]')).toMatch(/library frames\s+TodoList TodoList\.tsx:\d+/);

    if (suite.name === 'chrome') {
      // DevTools reads the source map in its own time.
      await panel.waitFor(async () => {
        const resources = await new Promise((resolve) => chrome.devtools.inspectedWindow.getResources(resolve));
        return resources.some(({ url }) => url.endsWith('TodoList.tsx'));
      });
      await panel.clickText('TodoList.tsx', '[data-testid="frame"] .link');
      const devtools = await page.openDevTools();
      const openTabs = () =>
        devtools.$$eval('pierce/[role="tab"].selected', (tabs) => tabs.map((tab) => tab.textContent));
      await expect.poll(openTabs).toEqual(expect.arrayContaining(['Sources', 'TodoList.tsx']));
      await panel.show();
    }

    await press(page, 'invalidate');
    await panel.waitForText('3 requests', STATUS);
    await selectRow(panel, 'Todos');
    await panel.waitForText('Refetched because AddTodo returned Todo', CAUSE);
    await panel.click(`${CAUSE} .link`);
    await panel.waitForText(/sent this mutation.*Invalidated\s+Todo\s+Set off\s+Todos\s+run 2/s, DETAILS);
    await panel.click(`${DETAILS} .links .link`);
    await openTab(panel, 'Diff');
    await panel.waitForText(/\+\s+todos\[Todo:4\] .*Water the plants/, '[data-testid="change"]');
    expect(await panel.count('[data-testid="change"]')).toBe(1);

    await press(page, 'refresh');
    await expect.poll(() => panel.text(STATUS)).toContain(` ${suite.demo.requestCount()} requests`);
    await selectRow(panel, 'Todos');
    await panel.waitForText('This refetch changed nothing', DETAILS);
    await openTab(panel, 'Summary');
    await panel.waitForText('Refetched to follow up the stale result', CAUSE);
    await panel.click(`${CAUSE} .link`);
    await panel.waitForText('Click on button “Refresh”: The app asked again', CAUSE);

    await press(page, 'policy-cache-only');
    await selectRow(panel, 'Stats');
    await panel.waitForText('No request: the policy is cache-only, and the cache did not have it', DETAILS);

    await page.goto(`${suite.demo.url}?cache=graphcache`);
    await press(page, 'toggle-1');
    await expect
      .poll(() => laneOf(panel, 'Todos'))
      .toBe('1 request, Cache miss: 1, Graphcache re-read: 2, Result: 1, Cache hit: 2');
    await selectRow(panel, 'Todos');
    await panel.waitForText('Re-read from Graphcache because the result of ToggleTodo arrived', CAUSE);
    await panel.click(labelled('Previous run'));
    await panel.waitForText('for the optimistic update of ToggleTodo', CAUSE);
  });

  test('each mistake in the demo gives its own finding, once', async () => {
    const { page, panel } = await suite.open();
    await settled(page);
    const types = await page.$$eval('[data-testid^="finding-"]', (buttons) =>
      buttons.map(({ dataset }) => dataset.testid.replace('finding-', '')),
    );
    expect(types).toHaveLength(13);
    expect(FINDING_RULES.map(({ type }) => type)).toEqual(expect.arrayContaining(types));
    await openTab(panel, 'Findings');
    await panel.waitForText('No findings', EMPTY);
    for (const type of types) {
      await press(page, `finding-${type}`);
      await panel.waitFor(`[data-testid="finding"][data-type="${type}"]`);
    }
    expect(await panel.text('[data-testid="findings-count"]')).toBe(String(types.length));
    expect(await panel.axe()).toEqual([]);

    await panel.waitForText(
      /did not refetch when AddTodo returned Todo.*additionalTypenames/s,
      '[data-type="empty-list"]',
    );
    await panel.click('[data-type="empty-list"] .links .link');
    await panel.waitForText(/ArchivedTodos.*See the fix/s, DETAILS);
    await panel.waitFor(`${ROW}[aria-selected="true"] ${labelled('has findings')}`);
  });

  test('a recording survives export and import, and a bad file leaves it on show', async () => {
    const { page, panel } = await suite.open();
    for (const id of ['invalidate', 'login', 'partial-data', 'finding-nothing-invalidated']) await press(page, id);
    await expect.poll(() => panel.text(STATUS)).toContain(` ${suite.demo.requestCount()} requests`);
    await panel.click(labelled('Show as a list of runs'));
    await expect.poll(() => panel.text('[role="listbox"]')).toMatch(/DeleteTodo(?!.*pending)/s);
    const withoutSizes = () => panel.texts(`${RUN_ROW} .cell:not(.size)`);
    const before = await withoutSizes();

    // A capital without Shift, as under Caps Lock.
    const file = await panel.download(() => panel.press('Mod+S'));
    expect(file.text).not.toMatch(/demo-password|demo-bearer-token|demo-session-token/);
    expect(analyze(file.text).findings).toMatchObject([{ type: 'nothing-invalidated' }]);

    await page.goto(`${suite.demo.url}blank`);
    await panel.waitForText('No urql client', EMPTY);
    await importFile(panel, file.path);
    await panel.waitForText(file.name, FILE_BANNER);
    await expect.poll(withoutSizes).toEqual(before);
    await panel.click({ selector: RUN_ROW, text: 'invalidation' });
    await panel.waitForText('Refetched because AddTodo returned Todo', CAUSE);

    await importFile(panel, await tempFile('half.json', file.text.slice(0, 2000)));
    await panel.waitForText('Could not open half.json. This recording is cut off', NOTICE);
    expect(await panel.text(CAUSE)).toContain('Refetched because AddTodo');

    // Text that is dragged from one element to the next is no file to open.
    const offersDrop = (isFile) =>
      panel.evaluate(async (isFile) => {
        const dataTransfer = new DataTransfer();
        if (isFile) dataTransfer.items.add(new File([], 'any.json'));
        else dataTransfer.setData('text/plain', 'Todos');
        for (const type of ['dragover', 'dragleave'])
          document.body.dispatchEvent(
            new DragEvent(type, { dataTransfer, bubbles: true, relatedTarget: document.body }),
          );
        for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
        return !!document.querySelector('.drop-zone');
      }, isFile);
    expect(await offersDrop(false)).toBe(false);
    await expect.poll(() => offersDrop(true)).toBe(true);

    await panel.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], 'dropped.json'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, file.text);
    await panel.waitForText('dropped.json', FILE_BANNER);
    await panel.click(labelled('Show as lanes'));
    await panel.clickText('Back to the page');
    await panel.waitForText('No urql client', EMPTY);
  });
});

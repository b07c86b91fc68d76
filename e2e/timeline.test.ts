import { expect, test } from 'vitest';
import { press, runTour, settled } from '../demo/tour.ts';
import {
  copied,
  DETAILS,
  EMPTY,
  labelled,
  laneOf,
  openGroup,
  openTab,
  ROW,
  RUN_ROW,
  readLabels,
  rowNames,
  STATUS,
  selectRow,
} from '../harness/timeline-parts.ts';
import { describeInBrowsers, SIZES } from './suite.ts';

const ticks = (panel) => panel.texts('.tick');

describeInBrowsers('the timeline', (suite) => {
  test('shows the tour that ran before DevTools opened, in every view', async () => {
    const { page, errors, openPanel } = await suite.browser.openTab(suite.demo.url);
    await runTour(page);
    const panel = await openPanel();

    expect(errors).toEqual([]);
    expect(suite.demo.requestCount()).toBe(24);
    await panel.waitForText(/ 24 requests · \d+% from cache · 3 errors$/, STATUS);
    expect(await rowNames(panel)).toEqual(expect.arrayContaining(['Todos', 'AddTodo', 'OnTick', '{ serverTime }']));
    expect(await panel.texts(ROW)).toContainEqual(expect.stringMatching(/Login.*password: ••••••/s));

    // Operations, results, cache hits, teardowns and refetches, and the rarer shapes.
    expect(await laneOf(panel, 'Todos')).toBe(
      '3 requests, Teardown: 1, Cache miss: 1, Refetch: 2, Result: 3, Cache hit: 1',
    );
    expect(await laneOf(panel, 'SlowReport')).toBe('1 request, Cache miss: 1, Abort: 1');
    expect(await laneOf(panel, 'Flaky')).toBe('3 requests, Teardown: 1, Result: 1, Retry: 2, Failed attempt: 2');
    expect(await laneOf(panel, 'OnTick')).toBe('1 request, Teardown: 1, Result: 3');
    expect(await laneOf(panel, 'Traced')).toContain('Custom event: 1');
    expect(await laneOf(panel, 'Billing')).toContain('Error: 1');

    // Details.
    await selectRow(panel, 'Attachment');
    await openTab(panel, 'Result');
    await panel.waitForText(/at todo\.attachment/, '[data-testid="error-message"]');
    await panel.fill(labelled('Search the result'), 'urql panel');
    await panel.waitForText('1 match', DETAILS);
    expect(await panel.texts('[role="treeitem"]')).toEqual(['data: {…}', 'todo: Todo', 'text: "Open the urql panel"']);
    expect(JSON.parse(await copied(panel, () => panel.click(labelled('Copy result')))).data.todo.id).toBe('1');

    await selectRow(panel, 'OnTick');
    await panel.waitForText(/3 of 3.*hasNext.*tick: 3/s, DETAILS);
    await panel.click(labelled('Previous result'));
    await panel.waitForText(/2 of 3.*tick: 2/s, DETAILS);

    await selectRow(panel, 'Flaky');
    await openTab(panel, 'Network');
    await panel.waitForText(/Request 1 of 3.*503.*GET.*failures=2.*Request 3 of 3.*200 OK/s, DETAILS);

    await selectRow(panel, 'Login');
    expect(await panel.waitForText('authorization', DETAILS)).not.toMatch(/demo-bearer-token|demo-password/);
    await panel.click(`${DETAILS} .secret`);
    await panel.waitForText('Bearer demo-bearer-token', DETAILS);
    const curl = await copied(panel, () => panel.clickText('Copy as cURL'));
    expect(curl).toContain(`--url '${suite.demo.url}graphql'`);
    expect(curl).toContain("-H 'authorization: Bearer demo-bearer-token'");
    await openTab(panel, 'Variables');
    expect(await panel.waitForText('requestPolicy', DETAILS)).not.toMatch(/demo-bearer-token|demo-password/);
    await panel.click(`${labelled('Variables')} .secret`);
    await panel.waitForText('"demo-password"', DETAILS);
    await openTab(panel, 'Query');
    await panel.waitForText('mutation', '.token-keyword');
    expect(await copied(panel, () => panel.click(labelled('Copy document')))).toContain('mutation Login(');

    await selectRow(panel, 'Traced');
    await openTab(panel, 'Events');
    await panel.click({ selector: '[data-testid="event-row"]', text: 'traceStarted' });
    await panel.waitForText(/traceExchange\s+Started trace a1b2c3.*traceId: "a1b2c3"/s, DETAILS);

    // Both themes and both docks: nothing overflows, and axe finds nothing in any tab of the details.
    await selectRow(panel, 'Attachment');
    for (const [theme, size, tabs] of [
      ['dark', SIZES.bottom, ['Summary', 'Result', 'Network', 'Query']],
      ['light', SIZES.side, ['Variables', 'Diff', 'Events', 'Summary']],
    ]) {
      await panel.setTheme(theme);
      await panel.waitFor(`[data-theme="${theme}"]`);
      await panel.setSize(size);
      for (const tab of tabs) {
        await openTab(panel, tab);
        expect(await panel.axe()).toEqual([]);
      }
      const outside = await panel.evaluate(() =>
        [...document.querySelectorAll('.toolbar button, .toolbar input, .status-line')]
          .filter(
            (part) =>
              part.getBoundingClientRect().right > innerWidth || part.getBoundingClientRect().bottom > innerHeight + 1,
          )
          .map((part) => part.outerHTML),
      );
      expect(outside).toEqual([]);
    }
    await panel.setSize(SIZES.large);
    await panel.click(labelled('Close details'));

    // Filters.
    await panel.fill(labelled('Filter'), '/^t/ -toggle -traced');
    await expect.poll(() => rowNames(panel)).toEqual(['Todos', 'Todos', 'TodoNotes']);
    await panel.fill(labelled('Filter'), 'a1b2c3 nothing');
    await panel.clickText('Clear the filter');
    await panel.clickText('Errors', '.chip');
    await expect.poll(() => rowNames(panel)).toEqual(['Billing', 'Attachment', 'Unreachable']);
    await panel.clickText('Errors', '.chip');
    await panel.clickText('Mutation', '.chip');
    await panel.press('Shift+Tab', 'Shift+Tab', 'End');
    await expect.poll(() => rowNames(panel)).toEqual(['ToggleTodo']);
    await panel.press('Home');
    await panel.clickText('Mutation', '.chip');

    // The flat list.
    await panel.click(labelled('Show as a list of runs'));
    await panel.click(labelled('Sort by Requests'));
    await panel.click('[aria-label^="Sort by Requests"]');
    await expect.poll(() => panel.text(RUN_ROW)).toContain('Flaky');
    expect(await panel.axe()).toEqual([]);
    await panel.click(labelled('Show as lanes'));
    await panel.click(labelled('Legend and keys'));
    await panel.waitForText(/Cache hit.*Teardown.*Abort/s, '.legend');
    await panel.press('Escape');
    await panel.waitForGone(':popover-open');
  });

  test('is live, and can be explored by pointer and by keyboard', async () => {
    const { page, panel } = await suite.open();
    await press(page, 'invalidate');
    await panel.waitForText('3 requests', STATUS);

    // The newest result stands at the right margin, and is drawn there.
    const { width } = await panel.evaluate(() => document.querySelector('.ruler').getBoundingClientRect().toJSON());
    const newest = { at: { x: width - 20, y: 10 } };
    await panel.hover('[data-testid="lane"]', newest);
    await panel.waitForText(/Result.*Refetched because AddTodo returned Todo/s, '[role="tooltip"]');
    const pixel = await panel.evaluate(({ x, y }) => {
      const context = document.querySelector('.lane-canvas canvas').getContext('2d');
      return [...context.getImageData(x * devicePixelRatio, y * devicePixelRatio, 1, 1).data];
    }, newest.at);
    expect(pixel).toEqual([11, 87, 208, 255]);

    const whole = await ticks(panel);
    await panel.wheel('[data-testid="lane"]', { ...newest, deltaY: -400, modifiers: ['Control'] });
    await panel.waitFor('.overview-window');
    const zoomed = await ticks(panel);
    expect(zoomed).not.toEqual(whole);
    await panel.drag('[data-testid="lane"]', { by: { x: 200, y: 0 } });
    await expect.poll(() => ticks(panel)).not.toEqual(zoomed);
    expect(await panel.count(DETAILS)).toBe(0);
    await panel.click(labelled('Show everything'));
    await expect.poll(() => ticks(panel)).toEqual(whole);
    await panel.drag('[data-testid="overview"]', { at: { x: 100, y: 10 }, by: { x: 150, y: 0 } });
    await panel.waitFor('.overview-window');

    // While the user looks elsewhere the view holds. Following lets it move again.
    const held = await ticks(panel);
    await press(page, 'anonymous');
    await panel.waitForText('4 requests', STATUS);
    expect(await ticks(panel)).toEqual(held);
    await panel.click(labelled('Follow live'));
    await expect.poll(() => ticks(panel)).not.toEqual(held);

    await panel.press('Tab', 'Tab', 'Tab', 'Tab', 'ArrowDown');
    await panel.waitForText('Refetched because AddTodo', DETAILS);
    await panel.press('ArrowLeft');
    await panel.waitForText('The app asked', DETAILS);
    await panel.press('ArrowDown', '0');
    await panel.waitForText('The app sent this mutation', DETAILS);
    await panel.waitForGone('.overview-window');

    // Rows are virtual, and selection and scroll hold while events arrive.
    const scrollTop = () => panel.evaluate(() => document.querySelector('[role="treegrid"]').scrollTop);
    await readLabels(page, 0, 300);
    await panel.waitForText(/\b30\d runs/, STATUS);
    await openGroup(panel, 'Label');
    await panel.evaluate(() => document.querySelector('[role="treegrid"]').scrollTo(0, 900));
    await panel.waitForText('{id: 50}', ROW);
    await readLabels(page, 300, 600);
    await panel.waitForText(/\b60\d runs/, STATUS);
    expect(await panel.count(ROW)).toBeLessThan(50);
    expect(await scrollTop()).toBe(900);
    expect(await panel.text(DETAILS)).toContain('The app sent this mutation');
    await panel.press('Escape');
    await panel.waitForGone(DETAILS);
  });

  test('pauses, clears and preserves, and each empty state says what to do', async () => {
    const { page, panel } = await suite.open('/blank');
    await panel.waitForText(/No urql client found.*devtoolsExchange/s, EMPTY);
    expect(await panel.axe()).toEqual([]);
    await page.evaluate(() =>
      dispatchEvent(new CustomEvent('urql-lens:page', { detail: '{"protocol":99,"log":"x"}' })),
    );
    await panel.waitForText(/Versions differ.*Update the urql Lens extension/s, EMPTY);

    await page.goto(suite.demo.url);
    await settled(page);
    await panel.waitForText('1 request ', STATUS);
    await panel.click(labelled('Pause recording'));
    await press(page, 'anonymous');
    await panel.waitForText('7 events missed while paused', STATUS);
    await panel.click(labelled('Resume recording'));
    await press(page, 'custom-event');
    await expect.poll(() => rowNames(panel)).toEqual(['Todos', 'Traced']);
    await panel.waitForText('7 missing', '[data-testid="gap-mark"]');

    await panel.click(labelled('Clear'));
    await panel.waitForText('No operations yet', EMPTY);
    await press(page, 'anonymous');
    await expect.poll(() => rowNames(panel)).toEqual(['{ serverTime }']);
    await page.reload();
    await expect.poll(() => rowNames(panel)).toEqual(['Todos']);

    await panel.clickText('Preserve log');
    await page.reload();
    await expect.poll(() => rowNames(panel)).toEqual(['Todos', 'Todos']);
    await panel.waitFor('[data-testid="navigation-mark"]');
    await panel.clickText('Preserve log');
  });

  test('the newest row stays in view, even when the panel shrinks', async () => {
    const { page, panel } = await suite.open();
    await settled(page);
    await panel.click(labelled('Group by document'));
    await readLabels(page, 0, 50);
    await panel.waitForText('{id: 49}', ROW);
    await panel.setSize(SIZES.bottom);
    await readLabels(page, 50, 100);
    await panel.waitForText('{id: 99}', ROW);
    await panel.click(labelled('Group by document'));
  });

  test("two tabs never see each other's events", async () => {
    const first = await suite.open();
    const second = await suite.open();
    await press(first.page, 'anonymous');
    await press(second.page, 'custom-event');
    await expect.poll(() => rowNames(second.panel)).toEqual(['Todos', 'Traced']);
    await expect.poll(() => rowNames(first.panel)).toEqual(['Todos', '{ serverTime }']);
  });
});

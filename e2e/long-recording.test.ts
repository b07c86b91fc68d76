import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { settled } from '../demo/tour.ts';
import {
  arrangeAs,
  DETAILS,
  DOCUMENT_ROW,
  importFile,
  labelled,
  openGroup,
  ROW,
  RUN_ROW,
  rowNames,
  STORY_ROW,
} from '../harness/timeline-parts.ts';
import { recordTracker } from '../harness/tracker/record.ts';
import { describeInBrowsers, SIZES } from './suite.ts';
import { tempFolder } from './temp-files.ts';

const NAME = '[data-testid="operation-name"]';
const BACK = '[data-testid="back"]';
const FOLDS = '[data-testid="folds"]';
const SELECTED = '.timeline [aria-selected="true"]';

let recording;

async function openTenMinutes(suite) {
  recording ??= await recordTracker();
  const path = join(await tempFolder(), 'tracker.json');
  await writeFile(path, recording);
  const opened = await suite.open('/blank');
  await importFile(opened.panel, path);
  return { ...opened, path };
}

const names = (panel) => panel.texts(`${ROW} ${NAME}`);

/** The first and last pixel of each lane that has the colour of a request. */
const barsOf = (panel) =>
  panel.evaluate(() => {
    const canvas = document.querySelector('.lane-canvas canvas');
    return [...document.querySelectorAll('[data-testid="lane"]')].map((_, row) => {
      const { data } = canvas.getContext('2d').getImageData(0, (row * 21 + 7) * devicePixelRatio, canvas.width, 1);
      const xs = [...Array(canvas.width).keys()].filter((x) => data.slice(x * 4, x * 4 + 3).join() === '124,172,248');
      return [xs[0], xs.at(-1)];
    });
  });

describeInBrowsers('ten minutes on the timeline', (suite) => {
  test('fit one screen, and a double click shows a waterfall or what a mutation refetched', async () => {
    const { panel } = await openTenMinutes(suite);
    await panel.waitForText(/9 min \d+ s of idle time folded/);
    expect(await names(panel)).toHaveLength(10);
    expect(await panel.text(FOLDS)).toMatch(/\d+ s/);
    expect(await panel.axe()).toEqual([]);

    await panel.click({ selector: NAME, text: 'Viewer' }, { count: 2 });
    await expect.poll(() => names(panel)).toEqual(['Viewer', 'Projects', 'Issues']);
    const [viewer, projects, issues] = await barsOf(panel);
    expect(viewer[1] - viewer[0]).toBeGreaterThan(30);
    expect(viewer[1]).toBeLessThanOrEqual(projects[0]);
    expect(projects[1]).toBeLessThanOrEqual(issues[0]);
    await panel.press('Escape', 'Escape');
    await panel.waitForGone(BACK);

    // The last mutation lies where the details open, so the second click lands on them.
    const width = await panel.evaluate(() => document.querySelector('.ruler').clientWidth);
    await panel.click({ selector: '[data-testid="lane"]', nth: 9 }, { count: 2, at: { x: width - 10, y: 10 } });
    await expect.poll(() => names(panel)).toEqual(['CloseIssue', 'Issue', 'Issues']);
    await panel.waitForText('/projects/2?page=1', '[data-testid="routes"]');
    await panel.click(BACK);

    // A group opens by keyboard, its rows lead with what differs, and a filter reaches into it.
    await panel.click({ selector: NAME, text: 'Issues' });
    await panel.press('Enter', 'ArrowDown');
    await panel.waitForText('{project: 1, ', `${SELECTED}[aria-level="2"]`);
    await panel.press('Enter');
    await panel.waitFor(`${SELECTED}[aria-expanded="false"]`);
    await panel.fill(labelled('Filter'), 'Issues -/project":2/');
    await expect.poll(async () => (await rowNames(panel)).filter((name) => name === 'Issues')).toHaveLength(2);
    await panel.fill(labelled('Filter'), '');
    await panel.waitFor('[data-testid="lane"][aria-label*="Failed attempt"]');

    await panel.click(labelled('Fold idle time'));
    await panel.waitForGone(FOLDS);
    await panel.click(labelled('Fold idle time'));
    await panel.waitFor(FOLDS);
  });

  test('read as a story and as a table, at every size, and the choices are remembered', async () => {
    const { panel, path, openPanel } = await openTenMinutes(suite);
    await arrangeAs(panel, 'a story');
    await panel.clickText('Click on button “Close” → CloseIssue → 2 refetches, 1 changed nothing', STORY_ROW);
    await panel.press('ArrowDown', 'ArrowDown');
    await panel.waitForText(/Issues.*refetched, changed nothing/s, SELECTED);
    await panel.waitForText('Refetched because CloseIssue', DETAILS);
    await panel.press('f');
    await expect.poll(() => names(panel)).toEqual(['CloseIssue', 'Issues', 'Issue']);
    await panel.click(BACK);
    await panel.waitForText('refetched, changed nothing', SELECTED);

    for (const [theme, size] of [
      ['dark', SIZES.side],
      ['light', SIZES.bottom],
    ]) {
      await panel.setTheme(theme);
      await panel.setSize(size);
      for (const arrangement of ['lanes', 'a table by document', 'a story']) {
        await arrangeAs(panel, arrangement);
        await panel.waitFor('.timeline .list-row');
        expect(await panel.axe()).toEqual([]);
      }
      const isToolbarWhole = await panel.evaluate(() => {
        const tools = document.querySelector('.view-tools');
        return tools.scrollWidth <= tools.clientWidth && tools.clientHeight < 30;
      });
      expect(isToolbarWhole).toBe(true);
    }
    await panel.setSize(SIZES.large);
    await panel.click(labelled('Close details'));

    await arrangeAs(panel, 'a table by document');
    await panel.click(labelled('Sort by Size'));
    await expect.poll(() => panel.text(`${DOCUMENT_ROW} .document-name`)).toBe('Issues');
    await panel.click(DOCUMENT_ROW);
    await panel.waitFor(RUN_ROW);
    expect(new Set(await panel.texts(`${RUN_ROW} ${NAME}`))).toEqual(new Set(['Issues']));
    expect((await panel.texts(`${RUN_ROW} .start`)).at(-1)).toMatch(/^9:\d\d\.\d{3}$/);
    await panel.press('Escape');
    await panel.waitFor(DOCUMENT_ROW);
    await panel.click(labelled('Fold idle time'));

    await panel.close();
    const reopened = await openPanel();
    await importFile(reopened, path);
    await expect.poll(() => reopened.text(`${DOCUMENT_ROW} .document-name`)).toBe('Issues');
    await reopened.click(`${labelled('Fold idle time')}[aria-pressed="false"]`);
    await arrangeAs(reopened, 'lanes');
  });

  test('the filter by client narrows every arrangement', async () => {
    const { page, panel } = await suite.open();
    await settled(page);
    await page.evaluate(async () => {
      const { urql, lens, documents } = window.demo;
      const exchanges = [lens.createDevtoolsExchange({ name: 'admin' }), urql.fetchExchange];
      const admin = new urql.Client({ url: '/graphql', exchanges });
      await admin.query(documents.Todos, {});
      await admin.query('query Clock { serverTime }', {});
    });
    await expect.poll(() => rowNames(panel)).toEqual(['Todos', 'Todos', 'Clock']);
    await openGroup(panel, 'Todos');
    const [own, other] = await panel.texts(`${ROW}[aria-level="2"] .client-badge`);
    expect(other).toBe('admin');
    // The driver cannot reach a native menu's list.
    const pick = (label) =>
      panel.evaluate((wanted) => {
        const select = document.querySelector('.timeline select');
        select.selectedIndex = [...select.options].findIndex(({ text }) => text === wanted);
        select.dispatchEvent(new Event('change', { bubbles: true }));
      }, label);

    await pick('admin');
    await expect.poll(() => rowNames(panel)).toEqual(['Todos', 'Clock']);
    for (const [arrangement, selector] of [
      ['a story', NAME],
      ['a list of runs', NAME],
      ['a table by document', '.document-name'],
    ]) {
      await arrangeAs(panel, arrangement);
      await expect.poll(() => panel.texts(`.timeline ${selector}`)).toEqual(['Todos', 'Clock']);
    }
    await arrangeAs(panel, 'lanes');
    await pick(own);
    await expect.poll(() => rowNames(panel)).toEqual(['Todos']);
    await pick('All clients');
    await expect.poll(() => rowNames(panel)).toEqual(['Todos', 'Todos', 'Clock']);
  });
});

import { setTimeout as sleep } from 'node:timers/promises';
import { figure, judged, median, printTable } from './report.ts';
import { eventsShown, openPanel, type Stage, type Watched, waitForEvents, withTab } from './stage.ts';

const BACKLOG = 100_000;
const RATE = 1000;
const STREAM_SECONDS = 3;
const ARRANGEMENTS = ['a list of runs', 'a story', 'a table by document', 'lanes'];
const TASK_LIMIT_MS = 50;

declare global {
  interface Window {
    drawings: number;
  }
}

/** Runs in the panel. Counts every change to the DOM or a canvas. */
function countDrawings(): void {
  window.drawings = 0;
  const everything = { subtree: true, childList: true, attributes: true, characterData: true };
  new MutationObserver(() => window.drawings++).observe(document.body, everything);
  const { clearRect } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.clearRect = function (...area) {
    window.drawings++;
    clearRect.apply(this, area);
  };
}

async function drawingsDuring({ panel }: Watched, work: () => Promise<unknown>): Promise<number> {
  // Lets what was under way finish.
  await sleep(500);
  const before = await panel.evaluate(() => window.drawings);
  await work();
  return (await panel.evaluate(() => window.drawings)) - before;
}

async function sample(stage: Stage): Promise<Record<string, number>> {
  return withTab(stage, async (tab) => {
    let total = await tab.page.evaluate((count) => window.bench.buildBacklog(count), BACKLOG);
    const watched = await openPanel(stage, tab);
    const { page, panel, panelMeter } = watched;
    await waitForEvents(panel, total);
    const stream = async (seconds: number): Promise<void> => {
      total = await page.evaluate((...args) => window.bench.traffic?.upTo(...args) ?? 0, total + seconds * RATE, RATE);
    };
    const figures: Record<string, number> = {};

    for (const layout of ARRANGEMENTS) {
      const arrange = await panelMeter.longestTaskOf(async () => {
        await panel.click(`[aria-label="Show as ${layout}"]`);
        await panel.waitFor('.timeline .list-row');
      });
      figures.arrange = Math.max(figures.arrange ?? 0, arrange);
      figures[`task ${layout}`] = await panelMeter.longestTaskOf(() => stream(STREAM_SECONDS));
    }
    const streamEnded = performance.now();
    await waitForEvents(panel, total);
    figures.lag = performance.now() - streamEnded;
    figures.lost = total - (await eventsShown(panel));

    await panel.click('[aria-label="Filter"]');
    figures.filter = await panelMeter.longestTaskOf(async () => {
      await panel.type('sentence -/page.:[0-3]/ 4321');
      await panel.waitForText('{page: 4321}', '[data-testid="operation-row"]');
    });
    await panel.fill('[aria-label="Filter"]', '');

    await panel.evaluate(countDrawings);
    figures.idle = await drawingsDuring(watched, () => sleep(2000));
    if (!(await drawingsDuring(watched, () => stream(1)))) throw new Error('Drawing is not being counted.');
    await panel.hide();
    figures.hidden = await drawingsDuring(watched, () => stream(2));
    await panel.show();

    await panel.click('[aria-label="Clear"]');
    figures.arrives = await panelMeter.longestTaskOf(async () => {
      await page.evaluate(() => window.bench.traffic?.fetchLarge(5_000_000));
      await panel.waitForText('2 runs · 2 requests', '[data-testid="status"]');
      // The second run is counted before its result has come.
      await panel.waitForText(/^data$/, '[data-testid="operation-row"] .state');
    });
    figures.opens = await panelMeter.longestTaskOf(async () => {
      await panel.click('[data-testid="operation-name"]');
      await panel.clickText('Result', '[role="tab"]');
      await panel.waitForText('items', '[role="treeitem"]');
    });
    figures.diff = await panelMeter.longestTaskOf(async () => {
      await panel.clickText('Diff', '[role="tab"]');
      await panel.waitFor('[data-testid="change"]');
    });
    return figures;
  });
}

/** Whether a panel that holds 100,000 events stays quick to answer. */
export async function measureResponsiveness(stage: Stage): Promise<void> {
  const samples: Record<string, number>[] = [];
  for (let round = 0; round < stage.rounds; round++) samples.push(await sample(stage));
  const row = (title: string, name: string, unit: string, limit?: number): string[] => {
    const values = samples.map((figures) => figures[name] ?? Number.NaN);
    const [middle, worst] = [median(values), Math.max(...values)].map((value) => `${figure(value)} ${unit}`);
    const isMet = Math.max(...values.map(Math.abs)) <= (limit ?? 0);
    return [title, `${middle}`, limit === undefined ? `${worst}` : judged(`${worst}`, isMet, `${limit}`)];
  };
  printTable(
    'The panel, holding 100,000 events',
    ['Measure', 'Median', 'Worst round'],
    [
      ...ARRANGEMENTS.map((name) =>
        row(`1,000 events a second: longest task, as ${name}`, `task ${name}`, 'ms', TASK_LIMIT_MS),
      ),
      row('Changing the arrangement: longest task', 'arrange', 'ms'),
      row('1,000 events a second: lag at the end', 'lag', 'ms'),
      row('1,000 events a second: lost', 'lost', 'events', 0),
      row('Typing a filter: longest task', 'filter', 'ms', TASK_LIMIT_MS),
      row('Idle', 'idle', 'drawings', 0),
      row('Hidden, while events arrive', 'hidden', 'drawings', 0),
      row('Two 5 MB results arrive: longest task', 'arrives', 'ms'),
      row('A 5 MB result opens: longest task', 'opens', 'ms'),
      row('Its diff opens: longest task', 'diff', 'ms', TASK_LIMIT_MS),
    ],
  );
}

import { setTimeout as sleep } from 'node:timers/promises';
import type { Panel } from '../harness/panel.ts';
import { arrangeAs, labelled, openTab } from '../harness/timeline-parts.ts';
import type { AppKind, Workday } from './app/workday.ts';
import { type Gesture, perform } from './gestures.ts';
import { figure, interleave, judged, median, printTable } from './report.ts';
import { eventsShown, openPanel, type Stage, type Watched, waitForEvents, withTab } from './stage.ts';

/** The small recording starts below 1,000 events, because measuring adds to it. */
const SIZES = [700, 100_000];
const FRAMES = 30;
const UPDATES = 8;
/** Longer than the panel's pause between redraws, so that each click gets a frame of its own. */
const UPDATE_GAP_MS = 70;
const MOST_GROWTH = 2;

declare global {
  interface Window {
    workday: Workday;
  }
}

interface View {
  title: string;
  gestures: Gesture[];
  /** Each view starts from the one before it. */
  show(panel: Panel): Promise<unknown>;
  shows: string;
}

async function showEntities(panel: Panel): Promise<void> {
  await openTab(panel, 'Cache');
  await panel.waitFor('[data-testid="type-row"]');
  await panel.click({ selector: '[data-testid="type-row"][aria-expanded="false"]', text: 'Item' });
}

const toggle = async (panel: Panel, ...labels: string[]): Promise<void> => {
  for (const label of labels) await panel.click(labelled(label));
};

const ON_LANES: Gesture[] = ['Scroll', 'Pan', 'Zoom'];
const ENTITIES = {
  gestures: ['Scroll'],
  show: showEntities,
  shows: '[data-testid="entity-row"]',
} satisfies Partial<View>;

const FINDINGS = {
  show: (panel) => openTab(panel, 'Findings'),
  shows: '[data-testid="finding"]',
} satisfies Partial<View>;

const APPS: Record<AppKind, string> = {
  document: 'the document cache',
  graphcache: 'Graphcache',
  faulty: 'a finding at every click',
};

const VIEWS: Record<AppKind, View[]> = {
  document: [
    { title: 'Lanes', gestures: ON_LANES, show: (panel) => arrangeAs(panel, 'lanes'), shows: '[aria-expanded]' },
    {
      title: 'Lanes, ungrouped and at true scale',
      gestures: ON_LANES,
      show: (panel) => toggle(panel, 'Group by document', 'Fold idle time'),
      shows: '.lane-label.flat',
    },
    {
      title: 'Story',
      gestures: ['Scroll'],
      show: (panel) => toggle(panel, 'Group by document', 'Fold idle time', 'Show as a story'),
      shows: '.story-icon',
    },
    {
      title: 'List of runs',
      gestures: ['Scroll'],
      show: (panel) => arrangeAs(panel, 'a list of runs'),
      shows: '.run-list .list-row',
    },
    {
      title: 'Table by document',
      gestures: ['Scroll'],
      show: (panel) => arrangeAs(panel, 'a table by document'),
      shows: '.documents .list-row',
    },
    { title: 'Findings', gestures: [], ...FINDINGS },
    { title: 'Cache, entities', ...ENTITIES },
    {
      title: 'Cache, operations',
      gestures: ['Scroll'],
      show: (panel) => openTab(panel, 'Operations'),
      shows: '[role="listbox"] .list-row',
    },
  ],
  graphcache: [{ title: 'Cache, Graphcache’s store', ...ENTITIES }],
  faulty: [{ title: 'Findings, up to their limit', gestures: ['Scroll'], ...FINDINGS }],
};

/** Waits until the panel has taken everything in, and has finished the work that it does in slices. */
async function rest({ panelMeter }: Watched): Promise<void> {
  while ((await panelMeter.cpuMsOf(() => sleep(150))) > 2);
}

async function updateMs(watched: Watched): Promise<number> {
  const { page, panel, panelMeter } = watched;
  const before = await eventsShown(panel);
  const clicks = async (count: number): Promise<void> => {
    for (let click = 0; click < count; click++) {
      await page.evaluate(() => window.workday.click());
      await sleep(UPDATE_GAP_MS);
    }
    await rest(watched);
  };
  await clicks(1);
  const ms = await panelMeter.cpuMsOf(() => clicks(UPDATES));
  if ((await eventsShown(panel)) <= before) throw new Error('No events arrived.');
  return ms / UPDATES;
}

function sample(stage: Stage, app: AppKind, size: number): Promise<Map<string, number>> {
  return withTab(stage, async (tab) => {
    await tab.page.evaluate(
      (...args) => {
        window.workday = new window.bench.Workday(...args);
        return window.workday.build();
      },
      app,
      size,
    );
    const watched = await openPanel(stage, tab);
    const { panel, panelMeter } = watched;
    await waitForEvents(panel, size * 0.8);
    await rest(watched);
    const first = await eventsShown(panel);
    const costs = new Map<string, number>();
    await panelMeter.collectGarbage();
    for (const { title, gestures, show, shows } of VIEWS[app]) {
      await show(panel);
      await panel.waitFor(shows);
      await panel.hover('[data-testid="status"]');
      await rest(watched);
      for (const gesture of gestures) {
        await panel.evaluate(perform, gesture, FRAMES / 3);
        const ms = await panelMeter.cpuMsOf(() => panel.evaluate(perform, gesture, FRAMES));
        costs.set(`${title}: ${gesture.toLowerCase()}`, ms / FRAMES);
      }
      costs.set(`${title}: new events`, await updateMs(watched));
    }
    console.error(`Measured with ${APPS[app]}, from ${first} to ${await eventsShown(panel)} events.`);
    return costs;
  });
}

/** What a frame of each view costs the panel's main thread, at about 1,000 events and at about 100,000. */
export async function measureFrames(stage: Stage): Promise<void> {
  for (const app of Object.keys(APPS) as AppKind[]) {
    const rows: string[][] = [];
    const samples = await interleave(SIZES, stage.rounds, (size) => sample(stage, app, size));
    for (const title of samples[0]?.[0]?.keys() ?? []) {
      const [small = 0, large = 0] = samples.map((rounds) =>
        median(rounds.map((costs) => costs.get(title) ?? Number.NaN)),
      );
      const growth = judged(`${(large / small).toFixed(2)} ×`, large <= small * MOST_GROWTH, `${MOST_GROWTH}`);
      rows.push([title, `${figure(small)} ms`, `${figure(large)} ms`, growth]);
    }
    printTable(
      `CPU time of a frame with ${APPS[app]}, by number of events`,
      ['Frame', '1,000', '100,000', 'Growth'],
      rows,
    );
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { exportRecording } from '../harness/timeline-parts.ts';
import { until } from '../harness/until.ts';
import { Meter } from './meter.ts';
import { judged, megabytes, printTable } from './report.ts';
import { eventsShown, openPanel, type Stage, withTab } from './stage.ts';

const STEP = 150_000;
const STEPS = 5;
/** What the page's log cannot hold of this is dropped before the panel opens. */
const UNWATCHED = 50_000;

const countBefore = (words: string, status: string): number =>
  Number(new RegExp(`([\\d,]+) events? ${words}`).exec(status)?.[1]?.replaceAll(',', '') ?? 0);

/** Memory past the limits of the page's log and of the panel, and after Clear. */
export function measureSoak(stage: Stage): Promise<void> {
  return withTab(stage, async (tab) => {
    const { page } = tab;
    const pageMeter = await Meter.on(page);
    const send = (count: number): Promise<number> =>
      page.evaluate((total) => window.bench.traffic?.upTo(total) ?? 0, count);
    await page.evaluate(() => window.bench.startTraffic());
    const emptyPage = await pageMeter.heapBytes();
    await send(UNWATCHED);
    const { panel, panelMeter } = await openPanel(stage, tab);
    const heaps = async (): Promise<string[]> => [
      megabytes(await pageMeter.heapBytes()),
      megabytes(await panelMeter.heapBytes()),
    ];
    const rows = [['Before any event', megabytes(emptyPage), '', '']];

    for (let step = 1; step <= STEPS; step++) {
      const sent = await send(step * STEP);
      let dropped = 0;
      await until(
        async () => {
          const status = await panel.text('[data-testid="status"]');
          dropped = countBefore("dropped from the page's log", status);
          // The mark for the page's gap is an event of the panel's.
          return (await eventsShown(panel)) + dropped > sent;
        },
        'the panel to catch up',
        120_000,
      );
      dropped += countBefore("dropped at the panel's limit", await panel.text('[data-testid="status"]'));
      const memory = await heaps();
      const { events } = JSON.parse((await exportRecording(panel)).text);
      const missing = sent - events.filter(({ seq }: { seq: number }) => seq > 0).length;
      const count = judged(dropped.toLocaleString('en'), dropped === missing, missing.toLocaleString('en'));
      rows.push([`${sent.toLocaleString('en')} events`, ...memory, count]);
    }

    await panel.click('[aria-label="Clear"]');
    await panel.waitFor('[data-events="0"]');
    // The old session goes with the next redraw.
    await sleep(500);
    rows.push(['After Clear', ...(await heaps()), '']);
    printTable('Memory in a soak run', ['Point', 'Page heap', 'Panel heap', 'Shown as dropped'], rows);

    const discarded = await page.evaluateHandle(() => window.bench.discardClient());
    await panel.waitForText('1 run ', '[data-testid="status"]');
    await pageMeter.heapBytes();
    const isKept = await discarded.evaluate((reference) => reference.deref() !== undefined);
    console.log(`\nA discarded client is ${isKept ? 'STILL IN MEMORY' : 'collected'}.`);
  });
}

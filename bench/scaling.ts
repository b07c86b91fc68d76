import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { exportRecording } from '../harness/timeline-parts.ts';
import { figure, interleave, judged, median, printTable } from './report.ts';
import { openPanel, type Stage, type Watched, waitForEvents, withTab } from './stage.ts';

const SIZES = [10_000, 100_000];

interface Cost {
  microseconds: number;
  bytes: number;
}

interface Sample {
  intake: Cost;
  file: Cost;
}

async function costPerEvent({ panelMeter }: Watched, events: number, work: () => Promise<void>): Promise<Cost> {
  const before = await panelMeter.heapBytes();
  const ms = await panelMeter.cpuMsOf(work);
  return { microseconds: (ms * 1000) / events, bytes: ((await panelMeter.heapBytes()) - before) / events };
}

function sample(stage: Stage, size: number, folder: string): Promise<Sample> {
  return withTab(stage, async (tab) => {
    const watched = await openPanel(stage, tab);
    const { page, panel } = watched;
    const events = await page.evaluate((total) => window.bench.buildBacklog(total), size);
    const intake = await costPerEvent(watched, events, async () => {
      await page.evaluate(() => dispatchEvent(new CustomEvent('urql-lens:panel', { detail: '{"type":"discover"}' })));
      await waitForEvents(panel, events);
    });

    const path = join(folder, 'recording.json');
    await writeFile(path, (await exportRecording(panel)).text);
    await panel.click('[aria-label="Clear"]');
    await panel.waitFor('[data-events="0"]');
    const file = await costPerEvent(watched, events, async () => {
      await panel.upload('[data-testid="import-input"]', path);
      await waitForEvents(panel, events);
    });
    return { intake, file };
  });
}

/** How the panel's costs grow with the number of events. */
export async function measureScaling(stage: Stage): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'urql-lens-bench-'));
  const samples = await interleave(SIZES, stage.rounds, (size) => sample(stage, size, folder)).finally(() =>
    rm(folder, { recursive: true }),
  );
  const row = (title: string, unit: string, read: (sample: Sample) => number, base?: number, limit = 0): string[] => {
    const medians = samples.map((rounds) => median(rounds.map(read)));
    const ratio = (medians.at(-1) ?? 0) / (medians[SIZES.indexOf(base ?? 0)] ?? 1);
    const growth = judged(`${ratio.toFixed(2)} × that at ${base?.toLocaleString('en')}`, ratio <= limit, `${limit}`);
    return [title, ...medians.map((value) => `${figure(value)} ${unit}`), base ? growth : ''];
  };
  printTable(
    'The panel, by number of events',
    ['Cost', ...SIZES.map((size) => size.toLocaleString('en')), 'Growth'],
    [
      row('Taking in an event', 'µs', ({ intake }) => intake.microseconds, 10_000, 1.5),
      row('Holding an event', 'B', ({ intake }) => intake.bytes, 10_000, 1.5),
      row('Opening a file, per event', 'µs', ({ file }) => file.microseconds, 10_000, 1.5),
      row('Holding a file, per event', 'B', ({ file }) => file.bytes, 10_000, 1.5),
    ],
  );
}

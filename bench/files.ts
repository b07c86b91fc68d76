import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { distPath } from '../harness/paths.ts';
import { recordRound, repeatRound } from './long-recording.ts';
import { figure, judged, median, megabytes, printTable } from './report.ts';

/** Each size with its number of rounds. The large file takes most of the time, and varies least. */
const SIZES = [
  { events: 100_000, rounds: 3 },
  { events: 1_000_000, rounds: 1 },
];
const MAX_RATIO = 12;

/** Loaded before the command, to say what its process used. On Linux `maxRSS` starts from the parent's memory. */
const METER = `
  import { existsSync, readFileSync } from 'node:fs';
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
    const kilobytes = /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? maxRSS;
    console.error(JSON.stringify({ seconds: (userCPUTime + systemCPUTime) / 1e6, bytes: kilobytes * 1024 }));
  });`;

async function report(path: string): Promise<{ seconds: number; bytes: number }> {
  const meter = `data:text/javascript,${encodeURIComponent(METER)}`;
  const command = ['--import', meter, join(distPath('package'), 'cli.js'), 'report', path];
  const { stderr } = await promisify(execFile)(process.execPath, command, { maxBuffer: 1e8 });
  return JSON.parse(stderr.trim().split('\n').at(-1) ?? '');
}

async function writeFiles(folder: string): Promise<{ path: string; rounds: number; events: number; size: number }[]> {
  const round = await recordRound();
  const files = [];
  for (const { events, rounds } of SIZES) {
    const text = repeatRound(round, events);
    const path = join(folder, `${events}.json`);
    await writeFile(path, text);
    files.push({ path, rounds, events, size: text.length });
  }
  return files;
}

/** Whether `urql-lens report` costs in proportion to a recording's length. It needs the built package. */
export async function measureFiles(): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'urql-lens-files-'));
  try {
    const measured = [];
    for (const file of await writeFiles(folder)) {
      const samples = [];
      for (let round = 0; round < file.rounds; round++) samples.push(await report(file.path));
      const [seconds, bytes] = [samples.map((one) => one.seconds), samples.map((one) => one.bytes)];
      measured.push({ ...file, seconds: median(seconds), bytes: median(bytes) });
    }
    const [small, large] = measured;
    if (!small || !large) return;
    const ratio = (name: 'seconds' | 'bytes'): string =>
      judged(`${figure(large[name] / small[name])}×`, large[name] / small[name] <= MAX_RATIO, `${MAX_RATIO}×`);
    printTable(
      'urql-lens report, on a long recording',
      ['Events', 'File', 'Processor time', 'Peak memory'],
      [
        ...measured.map(({ events, size, seconds, bytes }) => [
          events.toLocaleString('en'),
          megabytes(size),
          `${figure(seconds)} s`,
          megabytes(bytes),
        ]),
        ['Ratio', `${figure(large.size / small.size)}×`, ratio('seconds'), ratio('bytes')],
      ],
    );
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

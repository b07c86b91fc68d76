import { FINDINGS_LEFT_OUT } from '../model/finding-list';
import type { Session } from '../model/session';
import { describeLosses, describeTotals, totalsOf } from '../model/totals';
import type { Run } from '../model/types';
import { errorMessages } from '../model/wording/error-words';
import { formatDuration } from '../model/wording/format';
import { stateLabel } from '../model/wording/run-words';
import { sentenceText } from '../model/wording/sentence';
import { plural } from '../model/wording/words';
import { documentLines } from './documents';
import { findingLines } from './findings';
import { causeOf, formatCount, runLabel } from './labels';
import { type Block, clip, type Section, table, WIDTH, withinLines, wrap } from './layout';
import { noteLines } from './notes';

/** With the titles and the opening and closing lines, these come to less than 200. */
const MAX_LINES = { findings: 68, errors: 10, documents: 20, causes: 28, notes: 24, runs: 16 };

/** A note may have to decode results, so a short report looks only at recent runs. */
const MAX_RUNS_WITH_NOTES = 500;

export interface OverviewOptions {
  /** What was read: a file's name, or a viewer's address without its token. */
  name: string;
  /** The command that prints this report, ready for a shell. */
  command: string;
  /** The names under which something was masked. */
  maskedNames: readonly string[];
  /** Lifts the limits on length. */
  isComplete?: boolean;
}

/** Runs about which the same thing is said. */
interface Tally {
  text: string;
  runs: number;
  requests: number;
  example: Run;
}

function tally(runs: readonly Run[], describe: (run: Run) => string | undefined): Tally[] {
  const tallies = new Map<string, Tally>();
  for (const run of runs) {
    const words = describe(run);
    if (words === undefined) continue;
    const text = `${clip(run.operation.label, 60)}: ${words}`;
    const entry = tallies.get(text) ?? { text, runs: 0, requests: 0, example: run };
    tallies.set(text, entry);
    // A run that went to the network has more to show than one that did not.
    if (!entry.requests && run.requests.length) entry.example = run;
    entry.runs++;
    entry.requests += run.requests.length;
  }
  return [...tallies.values()].sort((a, b) => b.requests - a.requests || b.runs - a.runs);
}

function tallyLines(tallies: readonly Tally[], noun: string, maxLines: number): Block {
  if (!tallies.length) return [];
  const lead = (runs: string, requests: string, example: string): string =>
    `  ${runs.padStart(7)}  ${requests.padStart(8)}  ${example.padEnd(7)}  `;
  const draw = ({ text, runs, requests, example }: Tally): Block =>
    wrap(lead(formatCount(runs), formatCount(requests), `#${example.id}`), text, Number.isFinite(maxLines) ? 3 : 50);
  return [
    `${lead('Runs', 'Requests', 'Example')}Document and ${noun}`,
    ...withinLines(tallies, maxLines - 1, draw, (count) => `and ${plural(count, `more ${noun}`)}`),
  ];
}

function errorOf({ results }: Run): string | undefined {
  const error = results.findLast(({ event }) => event.error !== undefined)?.event.error;
  return error && errorMessages(error).join('; ');
}

const runLines = (runs: readonly Run[], session: Session): Block =>
  table<Run>(
    [
      { title: 'Run', cell: ({ id }) => `#${id}` },
      {
        title: 'Start',
        isNumber: true,
        cell: ({ start }) => `${((start - (session.start ?? 0)) / 1000).toFixed(3)} s`,
      },
      { title: 'Operation', isElastic: true, cell: runLabel },
      { title: 'State', cell: stateLabel },
      { title: 'Cache', cell: ({ cache }) => (cache === 'none' ? '' : cache) },
      { title: 'Requests', isNumber: true, cell: ({ requests }) => formatCount(requests.length) },
      { title: 'Cause', cell: ({ cause }) => cause.type + (cause.run === undefined ? '' : ` #${cause.run}`) },
    ],
    runs,
  );

/** Swedish dates run from the year to the second. The zone is the reader's, as in a run's timing. */
const formatDate = (at: number): string => new Date(at).toLocaleString('sv-SE', { timeZoneName: 'shortOffset' });

function openingLines(session: Session, { maskedNames }: OverviewOptions): Block {
  const { start, end, clients, runs } = session;
  const span = start !== undefined &&
    end !== undefined && [`${formatDuration(end - start)} from ${formatDate(start)}`, plural(clients.length, 'client')];
  const losses = describeLosses(session.lost);
  return [
    ...(span ? wrap('  ', span.join(' · ')) : []),
    ...wrap('  ', runs.length ? describeTotals(totalsOf(runs), runs[0]).join(' · ') : 'No operation was recorded.'),
    ...(losses.length ? wrap('  Incomplete: ', losses.join(' · ')) : []),
    ...(session.findings.hasLeftSomeOut ? wrap('  ', FINDINGS_LEFT_OUT) : []),
    ...(maskedNames.length ? wrap('  Masked: ', maskedNames.join(', '), 2) : []),
  ];
}

function closingLines(example: Run, { command, isComplete }: OverviewOptions): Block {
  return [
    `  ${command} --run ${example.id}`,
    '    prints one run in full: why it ran, what it set off, its requests and its results.',
    isComplete
      ? '  In place of --run, --json prints the analysis as data.'
      : '  In place of --run, --all prints every row and every run, and --json the analysis as data.',
  ];
}

/** The account of a whole recording. Its cost does not grow with the size of the results. */
export function overview(session: Session, options: OverviewOptions): Section[] {
  const opening = { title: clip(`urql Lens report: ${options.name}`, WIDTH), lines: openingLines(session, options) };
  const limit = (part: keyof typeof MAX_LINES): number =>
    options.isComplete ? Number.POSITIVE_INFINITY : MAX_LINES[part];
  const findings = session.findings.all;
  const runs = session.runs.filter((run) => options.isComplete || !run.isPeek).sort((a, b) => a.start - b.start);
  const causes = tally(runs, (run) => (run.isPeek ? undefined : sentenceText(causeOf(run, session))));
  const latest = runs.slice(-(limit('runs') - 1));
  const recent = options.isComplete ? runs : runs.slice(-MAX_RUNS_WITH_NOTES);
  const example = session.run(findings[0]?.runs[0]) ?? causes[0]?.example ?? session.runs[0];
  const sections: Section[] = [
    { title: 'Errors', lines: tallyLines(tally(runs, errorOf), 'error', limit('errors')) },
    { title: 'Documents', lines: documentLines(session, limit('documents')) },
    { title: 'Causes', lines: tallyLines(causes, 'cause', limit('causes')) },
    {
      title: `Notes, one of each kind${recent.length < runs.length ? `, from the last ${recent.length} runs` : ''}`,
      lines: noteLines(recent, session, limit('notes')),
    },
    {
      title: latest.length < runs.length ? `The last ${latest.length} of ${plural(runs.length, 'run')}` : 'Runs',
      lines: latest.length ? runLines(latest, session) : [],
    },
    { title: 'See more', lines: example ? closingLines(example, options) : [] },
  ];
  return [
    opening,
    {
      title: findings.length ? plural(findings.length, 'finding') : 'No findings',
      lines: findingLines(findings, session, limit('findings')),
    },
    ...sections.filter(({ lines }) => lines.length),
  ];
}

import type { Session } from '../model/session';
import { appFramesOf } from '../model/stack-frames';
import type { Request, Result, Run } from '../model/types';
import { errorMessages } from '../model/wording/error-words';
import { describeEvent } from '../model/wording/event-words';
import { explainNoRequest } from '../model/wording/explain';
import { formatDuration } from '../model/wording/format';
import { describeClient, outcomeOf, stateLabel, statusOf, timingOf } from '../model/wording/run-words';
import { decodeValue, isRecord, toJsonText } from '../protocol/decode-value';
import type { EncodedValue, LensEvent } from '../protocol/events';
import { findingLines } from './findings';
import { causeOf, formatCount, runLabel, runReference, runReferences, withIds } from './labels';
import { type Block, clip, codeLines, type Section, table, verbatim, wrap } from './layout';

const UNLIMITED = Number.POSITIVE_INFINITY;
const MAX_CHAIN = 8;
const LABEL_WIDTH = 14;

const valueLines = (value: unknown): Block => verbatim(toJsonText(value, 2));

const encodedLines = (value: EncodedValue | undefined): Block =>
  value === undefined || value === '{}' ? [] : valueLines(decodeValue(value));

function whyLines(run: Run, session: Session): Block {
  const noRequest = explainNoRequest(run, (id) => session.run(id));
  const lines = wrap('  ', withIds(causeOf(run, session)));
  let source = session.run(run.cause.run);
  for (let depth = 0; source && depth < MAX_CHAIN; depth++, source = session.run(source.cause.run))
    lines.push(...wrap('    ', `${runReference(source)}: ${withIds(causeOf(source, session))}`));
  if (noRequest) lines.push(...wrap('  ', withIds(noRequest)));
  for (const { sentence, runs, code } of session.notesOf(run)) {
    const evidence = runs?.length ? ` (see ${runReferences(runs, 20)})` : '';
    lines.push(...wrap('  - ', withIds(sentence) + evidence), ...(code ? codeLines('      ', code) : []));
  }
  return lines;
}

function factLines(run: Run, session: Session): Block {
  const { operation } = run;
  const error = run.results.at(-1)?.event.error;
  const facts: [string, string | false | undefined][] = [
    ['Outcome', `${stateLabel(run)} · ${outcomeOf(run)}`],
    ...(error ? errorMessages(error) : []).map((message): [string, string] => ['Error', message]),
    ...session
      .consequencesOf(run)
      .map(({ label, runs, sentence }): [string, string] => [
        label,
        [runs && runReferences(runs, 100), sentence && withIds(sentence)].filter(Boolean).join('. '),
      ]),
    ['Timing', timingOf(run)],
    ['Policy', operation.kind === 'query' && run.info.policy],
    ['Client', describeClient(operation.client)],
  ];
  return facts.flatMap(([label, text]) => (text ? wrap(`  ${`${clip(label, 30)} `.padEnd(LABEL_WIDTH)}`, text) : []));
}

function callLines({ stack, cause }: Run): Block {
  if (cause.type !== 'app' && cause.type !== 'exchange') return [];
  return appFramesOf(stack).flatMap(({ name, url, line, column }) =>
    wrap('  ', `${name} ${url}:${line}:${column}`.trim()),
  );
}

function requestLines(request: Request, index: number): Block {
  const detail = decodeValue(request.detail);
  const { url, fetchOptions } = isRecord(detail) ? detail : {};
  const method = isRecord(fetchOptions) && typeof fetchOptions.method === 'string' ? fetchOptions.method : '';
  // A GET request's query repeats the document and the variables.
  const target = typeof url === 'string' ? `${method} ${url.replace(/\?.*/s, '?…')}`.trim() : '';
  const duration = request.end !== undefined && formatDuration(request.end - request.start);
  return wrap(`  ${index + 1}. `, [target, statusOf(request), duration].filter(Boolean).join(' · '));
}

function resultLines({ event }: Result): Block {
  const { data, error, extensions, stale, hasNext } = event;
  return valueLines({
    data: decodeValue(data),
    error: decodeValue(error),
    extensions: decodeValue(extensions),
    stale: stale || undefined,
    hasNext: hasNext || undefined,
  });
}

const eventLines = (run: Run): Block =>
  table<LensEvent>(
    [
      { title: 'Time', isNumber: true, cell: ({ at }) => `+${formatDuration(at - run.start)}` },
      { title: 'Event', isElastic: true, cell: (event) => (event.type === 'debug' ? event.name : event.type) },
      { title: 'From', isElastic: true, cell: (event) => (event.type === 'debug' ? event.source : 'client') },
      { title: 'What happened', isElastic: true, cell: describeEvent },
    ],
    run.events,
  );

/** One run in full. The results come last, as they may be long. */
export function runReport(run: Run, session: Session): Section[] {
  const { operation, results } = run;
  const context = run.events.find((event) => event.type === 'operation')?.context;
  const sections: Section[] = [
    { title: clip(`Run #${run.id}: ${operation.kind} ${runLabel(run)}`, 100), lines: whyLines(run, session) },
    { title: 'Summary', lines: factLines(run, session) },
    {
      title: 'Findings about this operation',
      lines: findingLines([...(operation.findings ?? [])], session, UNLIMITED),
    },
    { title: 'Called from (positions in the compiled code, not in its source)', lines: callLines(run) },
    { title: 'Requests', lines: run.requests.flatMap(requestLines) },
    { title: 'Events', lines: eventLines(run) },
    { title: 'Document', lines: operation.document.text ? verbatim(operation.document.text) : [] },
    { title: 'Variables', lines: encodedLines(run.info.variables) },
    { title: 'Context', lines: encodedLines(context) },
    ...results.map((result, index) => ({
      title: results.length > 1 ? `Result ${formatCount(index + 1)} of ${formatCount(results.length)}` : 'Result',
      lines: resultLines(result),
    })),
  ];
  return sections.filter(({ lines }) => lines.length);
}

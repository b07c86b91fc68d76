import { fixOf } from '../model/fixes';
import { isRefetch } from '../model/refetch';
import { KEEP_EVERYTHING } from '../model/retention';
import { evidenceOf, type Note } from '../model/rule';
import { Session } from '../model/session';
import type { CacheOutcome, Cause, Finding, Result, Run, RunState } from '../model/types';
import { explainCause, type NoRequestReason, noRequestReason } from '../model/wording/explain';
import { sentenceText } from '../model/wording/sentence';
import { decodeValue } from '../protocol/decode-value';
import type { ClientSource, OperationKind } from '../protocol/events';
import type { Recording } from './file-format';
import { type FileContent, readRecording } from './read-file';

export interface AnalyzedError {
  message: string;
  graphQLErrors?: { message: string; path?: (string | number)[]; extensions?: Record<string, unknown> }[];
  networkError?: { name?: string; message: string };
}

export interface AnalyzedResult {
  data: unknown;
  error: AnalyzedError | undefined;
  extensions: unknown;
  stale: boolean;
  hasNext: boolean;
}

export interface AnalyzedNote {
  /** One of the types in the manual's account of notes. Later releases may add more. */
  type: string;
  /** For people. Its wording may change. */
  message: string;
  /** The ids of the other runs that it names or rests on. */
  runs?: number[];
}

export interface AnalyzedRun {
  id: number;
  /** The client's name, or `Client 1` and so on. */
  client: string;
  /** The page or process in which the client ran, in a recording made by the viewer. */
  source: ClientSource | undefined;
  kind: OperationKind;
  name: string | undefined;
  document: string;
  variables: unknown;
  policy: string;
  cause: Cause;
  /** The cause as a sentence, for people. Its wording may change. */
  explanation: string;
  /** Facts that explain this run, most useful first. */
  notes: AnalyzedNote[];
  /** The user's input that was being handled as it started: `{ event: 'click', target: 'button “Save”' }`. */
  trigger: { event: string; target: string } | undefined;
  refetch: boolean;
  cache: CacheOutcome;
  state: RunState;
  requests: number;
  noRequest: NoRequestReason | undefined;
  joined: number;
  results: AnalyzedResult[];
  tornDown: boolean;
  ending: 'completed' | 'failed' | 'unsubscribed' | undefined;
  /** In milliseconds since the Unix epoch. */
  start: number;
  end: number | undefined;
}

export interface AnalyzedFinding {
  /** One of the types on the findings page of the manual. Later releases may add more. */
  type: string;
  message: string;
  /** The ids of the runs that show it. */
  runs: number[];
  fix: string;
}

export interface Analysis {
  runs: AnalyzedRun[];
  findings: AnalyzedFinding[];
  /** How many events the recording lacks: dropped at a limit, missed while paused, or unreadable. */
  dropped: number;
}

const describeResult = ({ event }: Result): AnalyzedResult => ({
  data: decodeValue(event.data),
  error: decodeValue(event.error) as AnalyzedError | undefined,
  extensions: decodeValue(event.extensions),
  stale: event.stale,
  hasNext: !!event.hasNext,
});

function describeNote(note: Note): AnalyzedNote {
  const runs = evidenceOf(note).map(({ id }) => id);
  const message = sentenceText(note.sentence) + (note.code ? `\n${note.code}` : '');
  return { type: note.type, message, ...(runs.length > 0 && { runs }) };
}

export const describeFinding = (finding: Finding): AnalyzedFinding => ({
  type: finding.type,
  message: finding.message,
  runs: finding.runs,
  fix: fixOf(finding).text,
});

export function describeRun(run: Run, session: Session): AnalyzedRun {
  const { operation, trigger } = run;
  return {
    id: run.id,
    client: operation.client.label,
    source: operation.client.info.source,
    kind: operation.kind,
    name: operation.document.name,
    document: operation.document.text,
    variables: decodeValue(run.info.variables),
    policy: run.info.policy,
    cause: run.cause,
    explanation: sentenceText(explainCause(run, (id) => session.run(id))),
    notes: session.notesOf(run).map(describeNote),
    trigger: trigger && { event: trigger.event, target: trigger.target },
    refetch: isRefetch(run),
    cache: run.cache,
    state: run.state,
    requests: run.requests.length,
    noRequest: noRequestReason(run),
    joined: run.joined,
    results: run.results.map(describeResult),
    tornDown: run.tornDown,
    ending: run.ending,
    start: run.start,
    end: run.end,
  };
}

export function sessionOf({ events, savedAt }: Pick<Recording, 'events' | 'savedAt'>): Session {
  const session = new Session(KEEP_EVERYTHING);
  for (const event of events) session.add(event);
  session.checkAt(savedAt);
  return session;
}

export const analyzeSession = (session: Session): Analysis => ({
  runs: session.runs.toSorted((a, b) => a.start - b.start).map((run) => describeRun(run, session)),
  findings: session.findings.all.map(describeFinding),
  dropped: session.lostCount,
});

/** Works out a recording's runs, causes and findings, as the panel does. Throws if the file cannot be read. */
export function analyze(file: FileContent): Analysis {
  return analyzeSession(sessionOf(readRecording(file)));
}

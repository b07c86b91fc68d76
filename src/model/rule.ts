import type { EpochMs, EventOf, LensEvent } from '../protocol/events';
import type { Client, Finding, FindingGuide, Result, Run } from './types';
import { isRun, type Sentence } from './wording/sentence';

/** Gives nothing for a run that is no longer retained. */
export type RunLookup = (id: number | undefined) => Run | undefined;

/** The moments at which a rule can look at a recording. Each is called after its event has been folded. */
export interface Watcher {
  /** A client was created. */
  onClient?(client: Client, event: EventOf<'client'>): void;
  /** Our exchange turned out not to stand first. */
  onMisplaced?(client: Client, event: EventOf<'misplaced'>): void;
  /** An operation set out through the exchanges. */
  onStart?(run: Run): void;
  /** `fetch` was called. */
  onSend?(run: Run, event: EventOf<'send'>): void;
  /** An exchange announced something on urql's debug bus. Production builds of urql have no such bus. */
  onDebug?(run: Run, event: EventOf<'debug'>): void;
  /** A result reached the app. */
  onResult?(result: Result): void;
  /** A run had its last result, or the app let go of it. */
  onEnd?(run: Run): void;
  /** Any event of a run, joins and teardowns among them. It comes after the other calls for that event. */
  onEvent?(run: Run, event: LensEvent): void;
  /** A run was trimmed from the session. Whatever a rule holds of it, other than in a `WeakMap`, has to go. */
  onForget?(run: Run): void;
  /** Time has passed with no event. Returns whether it wants to be called again. */
  checkAt?(time: EpochMs): boolean;
}

export interface FindingTools {
  runById: RunLookup;
  /**
   * `fault` names the mistake, so that one which repeats stays one finding: reporting it again replaces the message
   * and adds the runs. `runs` are the evidence.
   */
  report(fault: string, message: string | Sentence, runs: readonly Run[]): Finding;
  /** The run turned out not to be evidence. A finding with none left goes. */
  withdraw(finding: Finding, run: Run): void;
}

/** Looks for one kind of mistake, and says how to fix it. */
export interface FindingRule extends FindingGuide {
  /** Called once for each session, so whatever the rule remembers can live in this function. */
  watch(tools: FindingTools): Watcher;
}

/** A fact that explains a run. Unlike a finding, it may describe healthy behaviour. */
export interface Note {
  type: string;
  sentence: Sentence;
  /** Evidence beside the runs that the sentence names. */
  runs?: Run[];
  /** `aside` is about the recording and not the app. */
  tone?: 'aside' | 'warning';
  /** Code that the sentence tells the reader to add. */
  code?: string;
}

/** The runs that a note names or rests on. */
export const evidenceOf = ({ sentence, runs = [] }: Note): Run[] => [...new Set([...sentence.filter(isRun), ...runs])];

/** One line in the account of what a run did to other queries and, just as often the question, did not do. */
export interface Consequence {
  label: string;
  runs?: Run[];
  sentence?: Sentence;
}

export interface Explainer extends Watcher {
  /** Called when someone looks at the run, which may be long after it. `said` has the notes of the rules before. */
  notesOf?(run: Run, said: readonly Note[]): Note[];
  consequencesOf?(run: Run): Consequence[];
}

/** Explains runs. Like a finding's `watch`, it is called once for each session. */
export type NoteRule = (runById: RunLookup) => Explainer;

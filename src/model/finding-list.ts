import type { Client, Finding, FindingGuide, Operation, Run } from './types';
import { isRun, type Sentence, sentenceText } from './wording/sentence';

const MAX_RUNS = 50;
const MAX_FINDINGS = 500;
/** A flood of one type must not hide the first findings of another. */
const ALWAYS_KEPT_OF_A_TYPE = 10;

export const FINDINGS_LEFT_OUT = `Some findings are left out: past ${MAX_FINDINGS}, only the first ${ALWAYS_KEPT_OF_A_TYPE} of each type are kept.`;

/** Stays the same when a page reloads or makes its client again, so that one fault stays one finding. */
export const clientKey = ({ info }: Client): string => info.name ?? '';

/** Names a finding in storage. Its key may hold the app's values, which must not be kept there. */
export function digestOf({ type, key }: Finding): string {
  let hash = 0;
  for (const character of key) hash = (Math.imul(hash, 31) + character.charCodeAt(0)) | 0;
  return `${type} ${(hash >>> 0).toString(36)}`;
}

export const findingsOn = ({ findings }: Pick<Operation, 'findings'>): Finding[] =>
  [...(findings ?? [])].filter(({ isDismissed }) => !isDismissed);

/** One finding for each fault, however often the fault repeats. */
export class FindingList {
  /** Goes up with every change. */
  revision = 0;

  hasLeftSomeOut = false;

  private readonly byKey = new Map<string, Finding>();

  private readonly countByType = new Map<string, number>();

  private dismissedKeys: ReadonlySet<string> = new Set();

  /** Those that the user has not dismissed. */
  get all(): Finding[] {
    return [...this.byKey.values()].filter(({ isDismissed }) => !isDismissed);
  }

  get dismissed(): Finding[] {
    return [...this.byKey.values()].filter(({ isDismissed }) => isDismissed);
  }

  get size(): number {
    return this.dismissedKeys.size ? this.all.length : this.byKey.size;
  }

  /** Takes the digests of all that are dismissed, whether or not they have been reported yet. */
  setDismissed(digests: ReadonlySet<string>): void {
    this.dismissedKeys = digests;
    for (const finding of this.byKey.values()) finding.isDismissed = digests.has(digestOf(finding));
    this.revision++;
  }

  report(guide: FindingGuide, fault: string, message: string | Sentence, runs: readonly Run[]): Finding {
    const { type } = guide;
    const key = `${type} ${fault}`;
    const finding: Finding = this.byKey.get(key) ?? { key, type, guide, message: '', sentence: [], runs: [] };
    if (!this.byKey.has(key)) {
      const count = this.countByType.get(type) ?? 0;
      if (this.byKey.size >= MAX_FINDINGS && count >= ALWAYS_KEPT_OF_A_TYPE) {
        this.hasLeftSomeOut = true;
        return finding;
      }
      this.countByType.set(type, count + 1);
      finding.isDismissed = this.dismissedKeys.has(digestOf(finding));
      this.byKey.set(key, finding);
    }
    // A finding outlives its runs, so it keeps only their names.
    finding.sentence = [message].flat().map((part) => (isRun(part) ? part.operation.label : part));
    finding.message = sentenceText(finding.sentence);
    for (const run of runs) {
      if (finding.runs.length < MAX_RUNS && !finding.runs.includes(run.id)) finding.runs.push(run.id);
      run.operation.findings ??= new Set();
      run.operation.findings.add(finding);
    }
    this.revision++;
    return finding;
  }

  /** The run turned out not to be evidence. A finding with none left goes. */
  withdraw(finding: Finding, run: Run): void {
    finding.runs = finding.runs.filter((id) => id !== run.id);
    const isStillShown = run.operation.runs.slice(-MAX_RUNS).some(({ id }) => finding.runs.includes(id));
    if (!isStillShown) run.operation.findings?.delete(finding);
    if (!finding.runs.length && this.byKey.get(finding.key) === finding) {
      this.byKey.delete(finding.key);
      this.countByType.set(finding.type, (this.countByType.get(finding.type) ?? 1) - 1);
    }
    this.revision++;
  }
}

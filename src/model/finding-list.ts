import type { Client, Finding, FindingGuide, Run } from './types';
import { isRun, type Sentence, sentenceText } from './wording/sentence';

const MAX_RUNS = 50;
const MAX_FINDINGS = 500;

/** Stays the same when a page reloads or makes its client again, so that one fault stays one finding. */
export const clientKey = ({ info }: Client): string => info.name ?? '';

/** One finding for each fault, however often the fault repeats. */
export class FindingList {
  /** Goes up with every change. */
  revision = 0;

  private readonly byKey = new Map<string, Finding>();

  get all(): Finding[] {
    return [...this.byKey.values()];
  }

  get size(): number {
    return this.byKey.size;
  }

  report(guide: FindingGuide, fault: string, message: string | Sentence, runs: readonly Run[]): Finding {
    const { type } = guide;
    const key = `${type} ${fault}`;
    const finding = this.byKey.get(key) ?? { key, type, guide, message: '', sentence: [], runs: [] };
    if (this.byKey.size < MAX_FINDINGS) this.byKey.set(key, finding);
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
    run.operation.findings?.delete(finding);
    if (!finding.runs.length) this.byKey.delete(finding.key);
    this.revision++;
  }
}

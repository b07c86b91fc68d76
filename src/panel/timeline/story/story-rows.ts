import type { Branch, Step, Story } from '../../../model/story';
import type { Items } from '../../ui/VirtualList';
import { IDLE_MS, type TimeRange } from '../time/axis';

const MAX_BLOCK = 24;

export interface StoryRow {
  step: Step;
  /** Absent on the step's own row. */
  branch?: Branch;
}

export const isLoneRun = ({ input, route }: Step): boolean => !input && !route;

/** What a subscription sets off comes minutes later, and is no measure of how long its step took. */
export const hasSubscription = ({ roots }: Step): boolean => roots.some((run) => run.operation.kind === 'subscription');

const busyUntil = (step: Step): number => (hasSubscription(step) ? step.at : step.end);

export function canOpen(step: Step): boolean {
  const { refetches, rereads, others } = step.counts;
  return refetches + rereads + others > 0 || (!isLoneRun(step) && step.roots.some((run) => !run.isPeek));
}

/** The steps, with the runs of the open ones between them. It costs the open steps, and not the length of the story. */
export class StoryRows implements Items<StoryRow> {
  readonly length: number;

  private readonly steps: readonly Step[];
  private readonly opened: { index: number; step: Step; branches: Branch[] }[];

  constructor(
    private readonly story: Story,
    openSteps: readonly Step[],
  ) {
    this.steps = story.steps;
    this.opened = openSteps
      .map((step) => ({ step, index: story.indexOf(step) }))
      .filter(({ index }) => index >= 0)
      // A run that stands alone is its step's own row.
      .map((open) => ({ ...open, branches: story.branchesOf(open.step).filter(({ tie }) => tie !== 'alone') }))
      .sort((a, b) => a.index - b.index);
    this.length = this.opened.reduce((sum, { branches }) => sum + branches.length, this.steps.length);
  }

  at(rowIndex: number): StoryRow | undefined {
    let stepIndex = rowIndex;
    for (const { index, step, branches } of this.opened) {
      if (stepIndex <= index) break;
      if (stepIndex <= index + branches.length) return { step, branch: branches[stepIndex - index - 1] };
      stepIndex -= branches.length;
    }
    const step = this.steps[stepIndex];
    return step && { step };
  }

  /** The row of a run of the step if it is on show, or else the step's own. */
  indexOf(step: Step, runId?: number): number {
    const stepIndex = this.story.indexOf(step);
    if (stepIndex < 0) return -1;
    let rowIndex = stepIndex;
    for (const { index, branches } of this.opened) {
      if (index < stepIndex) rowIndex += branches.length;
      else if (index === stepIndex) rowIndex += 1 + branches.findIndex(({ run }) => run.id === runId);
    }
    return rowIndex;
  }

  followsPause(step: Step): boolean {
    return this.isAfterPause(this.story.indexOf(step));
  }

  /** The times of the steps that happened together with this one. In steady traffic, the step's own. */
  blockOf(step: Step): TimeRange {
    const { steps } = this;
    let first = this.story.indexOf(step);
    let last = first;
    while (first > 0 && !this.isAfterPause(first) && last - first < MAX_BLOCK) first--;
    while (last + 1 < steps.length && !this.isAfterPause(last + 1) && last - first < MAX_BLOCK) last++;
    const block = last - first < MAX_BLOCK ? steps.slice(first, last + 1) : [step];
    return { start: (block[0] ?? step).at, end: Math.max(...block.map(busyUntil)) };
  }

  private isAfterPause(index: number): boolean {
    const [before, step] = [this.steps[index - 1], this.steps[index]];
    return !!before && !!step && step.at - busyUntil(before) > IDLE_MS;
  }
}

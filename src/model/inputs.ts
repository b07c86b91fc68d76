import type { EpochMs, Trigger } from '../protocol/events';
import type { UserInput } from './types';

/** Without an id, a trigger that reads the same is the same input for this long. Nobody clicks twice as fast. */
const SAME_INPUT_MS = 30;

interface Latest {
  log: string;
  pageId: number | undefined;
  lastAt: EpochMs;
  input: UserInput;
}

/** Gives all that one click or keystroke started the same `UserInput`, whichever client it went through. */
export class Inputs {
  private latest: Latest | undefined;
  private count = 0;

  of(trigger: Trigger | undefined, log: string, at: EpochMs): UserInput | undefined {
    if (!trigger) return undefined;
    const { event, target, id: pageId } = trigger;
    const { latest } = this;
    const isAlike = latest?.log === log && latest.input.event === event && latest.input.target === target;
    const isSame = isAlike && (pageId === undefined ? at - latest.lastAt <= SAME_INPUT_MS : pageId === latest.pageId);
    const input = isSame ? latest.input : { id: ++this.count, event, target, at };
    this.latest = { log, pageId, lastAt: at, input };
    return input;
  }
}

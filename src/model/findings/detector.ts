import type { EpochMs, EventOf } from '../../protocol/events';
import type { Client, Result, Run } from '../types';

export type RunLookup = (id: number | undefined) => Run | undefined;

/** The moments at which a fault can show. Each is called after the event has been folded. */
export interface Detector {
  onClient?(client: Client, event: EventOf<'client'>): void;
  onMisplaced?(client: Client, event: EventOf<'misplaced'>): void;
  onStart?(run: Run): void;
  onSend?(run: Run, event: EventOf<'send'>): void;
  onDebug?(run: Run, event: EventOf<'debug'>): void;
  onResult?(result: Result): void;
  onEnd?(run: Run): void;
  /** Returns whether it wants to be called again. */
  checkAt?(time: EpochMs): boolean;
}

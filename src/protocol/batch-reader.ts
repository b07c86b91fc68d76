import type { LensEvent } from './events';
import type { PanelCommand } from './messages';
import type { EventsMessage } from './read-message';
import { unpackEvents } from './unpack';

/** A log starts its table afresh far below this. */
const MAX_TABLE_CHARS = 32_000_000;

/** The reading end of one log. It takes each event once, however often batches are lost or repeated. */
export class BatchReader {
  /** The position of the last event taken. */
  cursor = 0;
  private texts: string[] = [];
  private textChars = 0;
  /** The serial of the batch that last added to `texts`, or zero. */
  private follows = 0;

  constructor(readonly log: string) {}

  /** Asks for the next batch. */
  get question(): PanelCommand {
    return { type: 'read', log: this.log, after: this.cursor, follows: this.follows };
  }

  /** False for the answer to a question that has since been asked again. */
  expects(batch: EventsMessage): boolean {
    return batch.after === this.cursor;
  }

  /** Gives the valid events of an expected batch, or nothing if it needs texts that were lost. */
  take(batch: EventsMessage): LensEvent[] | undefined {
    if (!batch.follows || batch.follows !== this.follows || this.textChars > MAX_TABLE_CHARS) this.forgetTexts();
    if (batch.follows !== this.follows) return undefined;
    this.follows = batch.serial;
    this.cursor = batch.last;
    for (const text of batch.texts) this.textChars += text.length;
    return [...unpackEvents(batch, this.texts)].filter((event) => event !== undefined);
  }

  forgetTexts(): void {
    this.texts = [];
    this.textChars = 0;
    this.follows = 0;
  }
}

/** A log may speak only of its own clients, and may not add a reader's marks. */
export function isFactOf(event: LensEvent, log: string): boolean {
  const clients = ['client' in event && event.client, 'run' in event && event.run?.client].filter((info) => !!info);
  return clients.length > 0 && clients.every((client) => client.log === log);
}

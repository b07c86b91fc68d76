import type { ClientInfo, LensEvent, RunInfo } from './events';
import { isNewToFirstRelease, wrapRow } from './wrapped-rows';

/** The event fields that hold an `EncodedValue`. */
export const ENCODED_FIELDS = ['data', 'error', 'extensions', 'context', 'detail', 'headers'] as const;

/** The event fields that are long or often repeated, and so travel as an index into `texts`. */
export const TEXT_FIELDS = [...ENCODED_FIELDS, 'stack', 'message'] as const;

/** Events with their shared parts moved to tables. Batches and saved files both have this shape. */
export interface Packed {
  texts: string[];
  clients: ClientInfo[];
  runs: object[];
  events: object[];
}

/** The texts that the reader already holds, and their positions. */
export type TextTable = Map<string, number>;

export interface Packer {
  readonly packed: Packed;
  /** Roughly the length of `packed` as JSON. */
  readonly chars: number;
  add(event: LensEvent): void;
}

const CHARS_PER_EVENT = 100;

export function createPacker(known: TextTable): Packer {
  const packed: Packed = { texts: [], clients: [], runs: [], events: [] };
  const positions = new Map<ClientInfo | RunInfo, number>();

  const textIndex = (text: string): number => {
    let index = known.get(text);
    if (index === undefined) {
      index = known.size;
      known.set(text, index);
      packed.texts.push(text);
      packer.chars += text.length;
    }
    return index;
  };

  const clientIndex = (client: ClientInfo): number => {
    if (!positions.has(client)) positions.set(client, packed.clients.push(client) - 1);
    return positions.get(client) as number;
  };

  const runIndex = (run: RunInfo): number => {
    if (!positions.has(run)) {
      const client = clientIndex(run.client);
      const row = { ...run, client, document: textIndex(run.document), variables: textIndex(run.variables) };
      positions.set(run, packed.runs.push(row) - 1);
    }
    return positions.get(run) as number;
  };

  const packer = {
    packed,
    chars: 0,
    add(event: LensEvent): void {
      const row: Record<string, unknown> = { ...event };
      if (isNewToFirstRelease(event)) wrapRow(row);
      if (row.about) row.about = runIndex(row.about as RunInfo);
      if (row.client) row.client = clientIndex(row.client as ClientInfo);
      if (row.run) row.run = runIndex(row.run as RunInfo);
      for (const field of TEXT_FIELDS) if (row[field] !== undefined) row[field] = textIndex(row[field] as string);
      packed.events.push(row);
      packer.chars += CHARS_PER_EVENT;
    },
  };
  return packer;
}

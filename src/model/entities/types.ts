import type { EpochMs } from '../../protocol/events';

/** An event's place in its session, counting those that were trimmed. */
export type Position = number;

export const NOW: Position = Number.POSITIVE_INFINITY;

/** The names that a value stood under in a result. If one of them is a credential's, so is the value. */
export type Names = readonly string[];

export interface FieldName {
  name: string;
  args?: Record<string, unknown>;
  /** For each argument, the names of the variables that it came from. */
  argsUnder?: ReadonlyMap<string, Names>;
}

/** `Todo:` and `1`, then the fields and list positions that lead to an embedded entity. */
export interface EntityKey {
  lead: string;
  rest: string;
  restUnder: Names;
  steps: readonly (FieldName | number)[];
}

/** A field's reference to an entity, by its id. */
export class Link {
  constructor(readonly id: string) {}
}

/** When something was written, and by what. */
export interface Origin {
  position: Position;
  at: EpochMs;
  /** The id of the run. */
  run?: number;
  /** `found` was in the store already. `collected` was taken by garbage collection. */
  kind: 'result' | 'optimistic' | 'found' | 'collected';
}

export interface Version {
  /** A scalar, a link or lists of them. `undefined` says that the field was removed. */
  value: unknown;
  under: Names;
  origin: Origin;
}

export interface Field {
  name: FieldName;
  /** Oldest first, and never empty. */
  versions: Version[];
  /** The position of its very first version, which may be forgotten. */
  since: Position;
  seenAt: Position;
}

export interface Entity {
  /** Unique within its client. In a rebuilt cache it is the key as text. */
  id: string;
  key: EntityKey;
  typename: string;
  fields: Map<string, Field>;
}

import { ensure, type FieldRef } from './fields';

/** What one query read from the store. */
export interface Reading {
  /** By entity key. */
  fields: Map<string, Map<string, FieldRef>>;
  /** The types that it holds in lists. */
  listed: Set<string>;
  hasEmptyList: boolean;
}

/** Which queries read which fields, as of their last read. */
export class QueryIndex {
  private readonly readings = new Map<number, Reading>();
  private readonly readers = new Map<string, Set<number>>();

  constructor(
    private readonly rootKey: string,
    /** The keys of the queries that the app is using. */
    readonly active: ReadonlySet<number>,
  ) {}

  set(query: number, reading: Reading): void {
    this.delete(query);
    this.readings.set(query, reading);
    for (const place of this.placesOf(reading)) ensure(this.readers, place, () => new Set<number>()).add(query);
  }

  delete(query: number): void {
    const reading = this.readings.get(query);
    this.readings.delete(query);
    for (const place of reading ? this.placesOf(reading) : []) {
      const readers = this.readers.get(place);
      if (readers?.delete(query) && !readers.size) this.readers.delete(place);
    }
  }

  readersOf(key: string, fieldKey: string): number[] {
    const readers = this.readers.get(key === this.rootKey ? `${key}.${fieldKey}` : key) ?? [];
    return [...readers].filter((query) => this.readings.get(query)?.fields.get(key)?.has(fieldKey));
  }

  activeWhere(test: (reading: Reading) => unknown): number[] {
    return [...this.active].filter((query) => {
      const reading = this.readings.get(query);
      return reading && test(reading);
    });
  }

  /** Every query reads the root, so each of its fields is listed apart. */
  private placesOf({ fields }: Reading): string[] {
    const { rootKey } = this;
    return [...fields].flatMap(([key, own]) => (key === rootKey ? [...own.keys()].map((at) => `${key}.${at}`) : key));
  }
}

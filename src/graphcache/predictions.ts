import { ensure, type FieldRef, isSame } from './fields';
import type { Change, KnownField, StoreMirror } from './store-mirror';
import type { Touches } from './touches';

export interface Prediction {
  key: string;
  ref: FieldRef;
  /** The field before any optimistic update. */
  original?: KnownField;
  value: unknown;
  /** The key of the mutation that set it last. */
  mutation: number;
}

/** The fields that optimistic updates have changed. They can change back without being written. */
export class Predictions {
  private readonly byKey = new Map<string, Map<string, Prediction>>();

  get(key: string, fieldKey: string): Prediction | undefined {
    return this.byKey.get(key)?.get(fieldKey);
  }

  all(): Prediction[] {
    return [...this.byKey.values()].flatMap((fields) => [...fields.values()]);
  }

  note(mutation: number, changes: readonly Change[]): void {
    for (const { key, before, after } of changes) {
      const { ref } = (after ?? before) as KnownField;
      const fields = ensure(this.byKey, key, () => new Map<string, Prediction>());
      const original = fields.has(ref.fieldKey) ? fields.get(ref.fieldKey)?.original : before;
      fields.set(ref.fieldKey, { key, ref, original, value: after?.value, mutation });
    }
  }

  /** The predictions of one mutation, or of all, are to be compared with the store. */
  touch(touches: Touches, mutation?: number): Prediction[] {
    const own = this.all().filter((prediction) => mutation === undefined || prediction.mutation === mutation);
    for (const { key, ref } of own) touches.field(key, ref);
    return own;
  }

  /** The changes as they are against the store before any optimistic update. */
  lasting(changes: readonly Change[], own: readonly Prediction[], mirror: StoreMirror): Change[] {
    const plain = changes.filter(({ key, before, after }) => !this.get(key, (after ?? before)?.ref.fieldKey ?? ''));
    const predicted = own.map(({ key, ref, original }) => ({
      key,
      before: original,
      after: mirror.field(key, ref.fieldKey),
    }));
    return [...plain, ...predicted].filter(({ before, after }) => !isSame(before?.value, after?.value));
  }

  clear(): void {
    this.byKey.clear();
  }
}

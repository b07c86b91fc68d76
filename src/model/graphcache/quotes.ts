import { fieldLabel, keyLabel } from '../entities/labels';
import type { EntityKey, FieldName } from '../entities/types';
import { HIDDEN } from '../wording/format';
import type { Quote } from '../wording/sentence';

export const quoteKey = (key: EntityKey): Quote => ({
  text: keyLabel(key),
  disguise: ({ isSecret, text }) => text(keyLabel(key, { isSecret, standIn: HIDDEN })),
  isCode: true,
});

export const quoteField = (field: FieldName): Quote => ({
  text: fieldLabel(field),
  disguise: ({ isSecret, text }) => text(fieldLabel(field, { isSecret, standIn: HIDDEN })),
  isCode: true,
});

/** One of Graphcache's messages, which names entities by their keys. */
export function quoteMessage(parts: (string | EntityKey)[]): Quote {
  const join = (label: (key: Quote) => string): string =>
    parts.map((part) => (typeof part === 'string' ? part : label(quoteKey(part)))).join('');
  return { text: join((key) => key.text), disguise: (secrets) => secrets.text(join((key) => key.disguise(secrets))) };
}

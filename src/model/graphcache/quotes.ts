import { fieldLabel, keyLabel } from '../entities/labels';
import type { EntityKey, FieldName } from '../entities/types';
import { HIDDEN } from '../wording/format';
import { code } from '../wording/quotes';
import type { Quote, Sentence } from '../wording/sentence';
import type { Callback } from './reports';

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

/** `Mutation.addTodo`: the place of an updater or a resolver in the options. */
export const callbackName = ({ __typename, field }: Callback): string => `${__typename}.${field.name}`;

export const quoteCallback = (callback: Callback): Quote => code(callbackName(callback));

/** `Query.todos(page: 1)`. */
export const quotePlace = (on: EntityKey, field: FieldName | undefined): Quote =>
  quoteKey(field ? { ...on, steps: [...on.steps, field] } : on);

/** `a, b and 3 more`. `total` counts those that are not among the items, too. */
export function joined(items: readonly (Sentence | Sentence[number])[], limit = 3, total = items.length): Sentence {
  const shown = items.slice(0, limit).map((item): Sentence => (Array.isArray(item) ? item : [item]));
  if (total > shown.length) shown.push([`${total - shown.length} more`]);
  return shown.flatMap((item, index) => (index ? [index === shown.length - 1 ? ' and ' : ', ', ...item] : item));
}

export const quoteFields = (fields: readonly FieldName[]): Sentence => joined(fields.map(quoteField), 4);

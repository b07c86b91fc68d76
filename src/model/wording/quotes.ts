import { previewValue } from './format';
import type { Quote } from './sentence';

const MAX_VALUE_CHARS = 60;
const MAX_TEXT_CHARS = 200;

const NOTHING_IS_SECRET = (): boolean => false;

/** A name or a snippet of ours, set as code. It hides nothing. */
export const code = (text: string): Quote => ({ text, disguise: () => text, isCode: true });

const shortened = (text: string): string => (text.length > MAX_TEXT_CHARS ? `${text.slice(0, MAX_TEXT_CHARS)}…` : text);

/** Free text of the app's, such as a message or an address. It is masked whole, since a cut credential has no shape. */
export const quoteText = (text: string): Quote => ({
  text: shortened(text),
  disguise: (secrets) => shortened(secrets.text(text)),
});

/** One of the app's values. `under` are the names that it stood under, which decide whether it is a credential. */
export const quoteValue = (value: unknown, under: readonly string[]): Quote => ({
  text: previewValue(value, NOTHING_IS_SECRET, MAX_VALUE_CHARS),
  disguise: ({ isSecret }) => previewValue(value, isSecret, MAX_VALUE_CHARS, 2, under),
  isCode: true,
});

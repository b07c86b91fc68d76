import { decodeValue, isRecord } from '../../protocol/decode-value';
import type { EncodedValue } from '../../protocol/events';

const MAX_MESSAGES = 3;
const MAX_MESSAGE_CHARS = 500;

const messageIn = (error: unknown): string =>
  isRecord(error) && typeof error.message === 'string' ? error.message.slice(0, MAX_MESSAGE_CHARS) : 'Unknown error';

export function errorMessages(encoded: EncodedValue): string[] {
  const error = decodeValue(encoded);
  if (isRecord(error) && error.networkError) return [`Network error: ${messageIn(error.networkError)}`];
  const errors: unknown[] = isRecord(error) && Array.isArray(error.graphQLErrors) ? error.graphQLErrors : [];
  if (!errors.length) return [messageIn(error)];
  const messages = errors.slice(0, MAX_MESSAGES).map((item) => {
    const path = isRecord(item) && Array.isArray(item.path) ? item.path.filter((step) => typeof step !== 'object') : [];
    return path.length ? `${messageIn(item)} (at ${path.join('.')})` : messageIn(item);
  });
  return errors.length > MAX_MESSAGES ? [...messages, `and ${errors.length - MAX_MESSAGES} more`] : messages;
}

import { decodeValue } from '../../protocol/decode-value';
import { listOf, recordOf } from '../entities/store-events';
import { detailOf, headersOf } from '../requests';
import type { Note, NoteRule } from '../rule';
import { isSameValue } from '../same-value';
import type { Request, Run } from '../types';
import { code, quoteText } from '../wording/quotes';
import { type Sentence, sentenceText } from '../wording/sentence';

const MAX_NOTES = 4;
/** These differ whenever a GET is repeated as a POST. */
const UNTELLING_HEADERS = ['accept', 'content-type'];

interface Resend {
  /** What was wrong with the request before. */
  failure: Sentence;
  /** What was different this time. */
  change: Sentence;
  persisted?: 'unknown' | 'unsupported';
  count: number;
}

function messageOf({ answer }: Request): string | undefined {
  const error = recordOf(decodeValue(answer?.error));
  const { message } = recordOf(error.networkError ?? listOf(error.graphQLErrors)[0] ?? error);
  return typeof message === 'string' && message ? message : undefined;
}

function statusOf({ response, answer }: Request): number | undefined {
  const status = response?.status ?? recordOf(recordOf(decodeValue(answer?.error)).response).status;
  return typeof status === 'number' && status >= 400 ? status : undefined;
}

function changedHeaders(before: Request, after: Request): string[] {
  // The hook lists them, since masking makes two credentials read alike. Older recordings have only the values.
  const listed = detailOf(after).changedHeaders;
  const old = headersOf(before);
  const names = Array.isArray(listed)
    ? listed.map(String)
    : [...headersOf(after)].filter(([name, value]) => !isSameValue(value, old.get(name))).map(([name]) => name);
  return names.filter((name) => !UNTELLING_HEADERS.includes(name) && /^[\w-]+$/.test(name));
}

function describeResend(before: Request, after: Request): Resend {
  const [message, status] = [messageOf(before), statusOf(before)];
  if (message === 'PersistedQueryNotFound' || message === 'PersistedQueryNotSupported')
    return {
      failure: [message],
      change: [],
      persisted: message.endsWith('Found') ? 'unknown' : 'unsupported',
      count: 1,
    };
  const quoted = message ? ['“', quoteText(message), '”'] : [];
  const failure = status ? [`a ${status}`, ...(message ? [' (', ...quoted, ')'] : [])] : quoted;
  const headers = changedHeaders(before, after);
  const header = headers.find((name) => /auth|token|cookie/.test(name)) ?? headers[0];
  const addressOf = (request: Request): string | undefined => String(detailOf(request).url).split('?')[0];
  const change: Sentence = header ? [', with a different ', code(header.slice(0, 60)), ' header'] : [];
  if (addressOf(before) !== addressOf(after)) change.push(', to another address');
  return { failure, change, count: 1 };
}

function sentenceOf({ failure, change, persisted, count }: Resend, total: number): Sentence {
  if (persisted === 'unknown')
    return ['Sent again with the full query, because the server did not know its persisted hash'];
  if (persisted) return ['Sent again with the full query, because the server does not support persisted queries'];
  const times = count > 1 ? ` ${count} times` : '';
  if (!failure.length) return [`An exchange sent it again${times}`, ...change];
  if (count > 1 && count === total - 1)
    return [`Sent ${total} times: the first ${count} failed with `, ...failure, ...change];
  return [`Sent again${times} after `, ...failure, ...change];
}

function resendsOf({ requests }: Run): Resend[] {
  const resends: Resend[] = [];
  const textOf = ({ failure, change }: Resend): string => sentenceText([...failure, ...change]);
  for (let index = 1; index < requests.length && resends.length <= MAX_NOTES; index++) {
    const resend = describeResend(requests[index - 1] as Request, requests[index] as Request);
    const last = resends.at(-1);
    if (last && textOf(last) === textOf(resend)) last.count++;
    else resends.push(resend);
  }
  return resends.slice(0, MAX_NOTES);
}

/** Says why one run sent several requests, and why a retry stopped. */
export const resends: NoteRule = () => ({
  notesOf(run) {
    if (run.requests.length < 2) return [];
    const notes = resendsOf(run).map(
      (resend): Note => ({ type: 'resent', sentence: sentenceOf(resend, run.requests.length) }),
    );
    if (run.events.some((event) => event.type === 'debug' && event.name === 'retryExhausted'))
      notes.push({
        type: 'resent',
        sentence: [
          'retryExchange then gave up, having reached its ',
          code('maxNumberAttempts'),
          ', which counts the first request too',
        ],
      });
    return notes;
  },
});

import * as v from 'valibot';
import { OVERRIDE_TYPES } from './events';
import { isDeeperThan } from './json-depth';
import { PROTOCOL_VERSION } from './messages';
import { packedSchema } from './unpack';

const MAX_MESSAGE_DEPTH = 16;

const position = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const envelopeSchema = v.object({ protocol: position, log: v.pipe(v.string(), v.maxLength(64)) });

const messageSchema = v.variant('type', [
  v.object({ ...envelopeSchema.entries, type: v.literal('hello') }),
  v.object({
    ...envelopeSchema.entries,
    type: v.literal('overrides'),
    overrides: v.array(v.object({ client: position, key: v.number(), override: v.picklist(OVERRIDE_TYPES) })),
  }),
  v.object({
    ...envelopeSchema.entries,
    type: v.literal('reply'),
    request: v.string(),
    output: v.optional(v.string()),
    error: v.optional(v.string()),
  }),
  v.object({
    ...envelopeSchema.entries,
    ...v.omit(packedSchema, ['texts']).entries,
    type: v.literal('events'),
    lengths: v.array(position),
    after: position,
    last: position,
    dropped: position,
    serial: position,
    follows: position,
  }),
]);

type Checked = v.InferOutput<typeof messageSchema>;

export type EventsMessage = Extract<Checked, { type: 'events' }> & { texts: string[] };

export type ReadMessage =
  | Exclude<Checked, { type: 'events' }>
  | EventsMessage
  | { type: 'other-version'; protocol: number }
  | { type: 'invalid' };

function cutTexts(tail: string, lengths: number[], messageChars: number): string[] | undefined {
  let end = 0;
  const texts = lengths.map((length) => {
    end += length;
    return tail.slice(end - length, end);
  });
  if (end !== tail.length) return undefined;
  // Copied, because a slice keeps the whole message in memory. That wastes little where one text is nearly all of it.
  const largest = texts.findIndex((text) => text.length > messageChars * 0.9);
  return largest < 0
    ? structuredClone(texts)
    : structuredClone(texts.with(largest, '')).with(largest, texts[largest] as string);
}

/** Checks a message's envelope. Its events are checked one by one in `unpackEvents`. */
export function readPageMessage(text: string): ReadMessage {
  const [head = ''] = text.split('\n', 1);
  let json: unknown;
  try {
    if (!isDeeperThan(head, MAX_MESSAGE_DEPTH)) json = JSON.parse(head);
  } catch {
    return { type: 'invalid' };
  }
  if (!v.is(envelopeSchema, json)) return { type: 'invalid' };
  if (json.protocol !== PROTOCOL_VERSION) return { type: 'other-version', protocol: json.protocol };
  const message = v.safeParse(messageSchema, json, { abortEarly: true });
  if (!message.success) return { type: 'invalid' };
  if (message.output.type !== 'events') return message.output;
  const texts = cutTexts(text.slice(head.length + 1), message.output.lengths, text.length);
  return texts ? { ...message.output, texts } : { type: 'invalid' };
}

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
    ...packedSchema.entries,
    type: v.literal('events'),
    after: position,
    last: position,
    dropped: position,
    serial: position,
    follows: position,
  }),
]);

export type ReadMessage =
  v.InferOutput<typeof messageSchema> | { type: 'other-version'; protocol: number } | { type: 'invalid' };

export type EventsMessage = Extract<ReadMessage, { type: 'events' }>;

/** Checks a message's envelope. Its events are checked one by one in `unpackEvents`. */
export function readPageMessage(text: string): ReadMessage {
  let json: unknown;
  try {
    if (!isDeeperThan(text, MAX_MESSAGE_DEPTH)) json = JSON.parse(text);
  } catch {
    return { type: 'invalid' };
  }
  if (!v.is(envelopeSchema, json)) return { type: 'invalid' };
  if (json.protocol !== PROTOCOL_VERSION) return { type: 'other-version', protocol: json.protocol };
  const message = v.safeParse(messageSchema, json, { abortEarly: true });
  return message.success ? message.output : { type: 'invalid' };
}

import * as v from 'valibot';
import { OVERRIDE_TYPES, SOURCE_KINDS } from '../protocol/events';
import { isDeeperThan } from '../protocol/json-depth';
import type { PanelCommand } from '../protocol/messages';
import { type ReadMessage, readPageMessage } from '../protocol/read-message';
import type { ClockReading, Greeting } from '../protocol/viewer';

/** An override's data is the user's own JSON. */
const MAX_DEPTH = 500;
const MAX_TIME_MS = 8.64e15;

const position = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const time = v.pipe(v.number(), v.minValue(-MAX_TIME_MS), v.maxValue(MAX_TIME_MS));
const id = v.pipe(v.string(), v.maxLength(64));
const cutAt = (length: number): v.GenericSchema<string> =>
  v.pipe(
    v.string(),
    v.transform((text) => text.slice(0, length)),
  );

const greetingSchema = v.object({
  protocol: position,
  secret: v.pipe(id, v.minLength(4)),
  kind: v.fallback(v.picklist(SOURCE_KINDS), 'server'),
  name: cutAt(100),
  url: v.optional(cutAt(4000)),
  loadedAt: v.optional(time),
});

const act = <const Name extends string, const Input extends v.ObjectEntries>(action: Name, input: Input) =>
  v.object({
    type: v.literal('act'),
    action: v.literal(action),
    log: id,
    client: position,
    request: id,
    input: v.looseObject(input),
  });

const requestInput = { kind: v.picklist(['query', 'mutation', 'subscription']), document: v.string() };

const commandSchema = v.variant('type', [
  v.object({ type: v.literal('read'), after: position, follows: position }),
  v.object({ type: v.literal('clear'), through: position }),
  v.object({ type: v.literal('snapshot'), log: id, client: v.optional(position) }),
  v.object({ type: v.literal('source'), log: id, url: v.string(), request: id }),
  v.variant('action', [
    act('execute', requestInput),
    act('introspect', requestInput),
    act('cancel', { execution: id }),
    act('refetch', { key: v.number() }),
    act('override', { key: v.number(), override: v.optional(v.picklist(OVERRIDE_TYPES)) }),
  ]),
]);

function parse<Output>(schema: v.GenericSchema<unknown, Output>, text: string): Output | undefined {
  try {
    return isDeeperThan(text, MAX_DEPTH) ? undefined : v.parse(schema, JSON.parse(text), { abortEarly: true });
  } catch {
    return undefined;
  }
}

export const readGreeting = (text: string): Greeting | undefined => parse(greetingSchema, text);

/** Reads a command of the viewer's page. */
export const readCommand = (text: string): PanelCommand | undefined =>
  parse(commandSchema, text) as PanelCommand | undefined;

/** Reads any message of an app but its first. */
export function readAppMessage(text: string): { reading: ClockReading; message: ReadMessage } | undefined {
  const [line = '', ...numbers] = /^(\S{1,32}) (\S{1,32}) (\S{1,32})\n/.exec(text) ?? [];
  const reading = numbers.map(Number);
  if (!v.is(v.tuple([time, time, time]), reading)) return undefined;
  return { reading, message: readPageMessage(text.slice(line.length)) };
}

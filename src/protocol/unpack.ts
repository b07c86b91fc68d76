import * as v from 'valibot';
import { type LensEvent, OVERRIDE_TYPES, SOURCE_KINDS } from './events';
import { isObject } from './is-object';
import { TEXT_FIELDS } from './pack';
import { unwrapRow } from './wrapped-rows';

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const finite = v.pipe(v.number(), v.finite());
const text = v.string();
const optionalText = v.optional(text);
const optionalFlag = v.optional(v.boolean());

const trigger = v.optional(v.object({ event: text, target: text, id: v.optional(count) }));

/** The last instant that `Date` can hold. */
export const epochMsSchema = v.pipe(finite, v.minValue(0), v.maxValue(8.64e15));

export const packedSchema = v.object({
  texts: v.array(text),
  clients: v.array(v.unknown()),
  runs: v.array(v.unknown()),
  events: v.array(v.unknown()),
});

const clientSchema = v.object({
  log: text,
  id: count,
  mode: v.picklist(['exchange', 'attach', 'detect', 'legacy']),
  name: optionalText,
  debug: v.boolean(),
  // A kind from a later release must not cost the client all of its events.
  source: v.fallback(v.optional(v.object({ kind: v.picklist(SOURCE_KINDS), name: text })), undefined),
});

/** A row of a table, which was checked once, before the events that point to it. */
const tableRow = <Row>(): v.GenericSchema<Row> => v.custom<Row>((row) => row !== undefined);
const client = tableRow<v.InferOutput<typeof clientSchema>>();

const runSchema = v.object({
  client,
  id: count,
  key: finite,
  kind: v.picklist(['query', 'mutation', 'subscription']),
  policy: text,
  document: text,
  documentId: optionalText,
  variables: text,
});
const run = tableRow<v.InferOutput<typeof runSchema>>();

const outcome = {
  data: optionalText,
  error: optionalText,
  extensions: optionalText,
  outcome: optionalText,
  hasNext: optionalFlag,
  policyUsed: optionalText,
};

const event = <const Type extends string, const Fields extends v.ObjectEntries>(type: Type, fields: Fields) =>
  v.object({ type: v.literal(type), seq: count, at: epochMsSchema, tick: count, ...fields });

const eventSchemas: { [Type in LensEvent['type']]: v.GenericSchema<unknown, Extract<LensEvent, { type: Type }>> } = {
  client: event('client', { client, stack: optionalText }),
  misplaced: event('misplaced', { client, after: v.picklist(['cache', 'fetch']) }),
  operation: event('operation', {
    run,
    origin: v.picklist(['app', 'reexecute', 'devtools', 'below']),
    reexecute: v.optional(count),
    request: optionalText,
    context: text,
    subscribers: count,
    trigger,
    stack: optionalText,
  }),
  join: event('join', { run, subscribers: count, request: optionalText, trigger, stack: optionalText }),
  thrown: event('thrown', { run, during: v.picklist(['dispatch', 'result']) }),
  route: event('route', { client, url: text, replaces: optionalFlag, late: optionalFlag, trigger }),
  override: event('override', { run, override: v.optional(v.picklist(OVERRIDE_TYPES)) }),
  leave: event('leave', { run, subscribers: count }),
  result: event('result', { run, stale: v.boolean(), sync: optionalFlag, changedInPlace: optionalFlag, ...outcome }),
  teardown: event('teardown', { run, byExchange: optionalFlag }),
  reexecute: event('reexecute', {
    client,
    key: finite,
    policy: text,
    dispatching: v.optional(count),
    delivering: v.optional(count),
    domEvent: optionalText,
    trigger,
    devtools: optionalFlag,
    stack: optionalText,
  }),
  send: event('send', { run, replayed: optionalFlag }),
  response: event('response', { run, status: count, statusText: text, headers: text }),
  debug: event('debug', {
    client,
    run: v.optional(run),
    name: text,
    message: text,
    source: text,
    detail: optionalText,
    optimistic: optionalFlag,
    ...outcome,
  }),
  gap: event('gap', { count, reason: v.picklist(['evicted', 'paused', 'invalid', 'retention']) }),
  navigation: event('navigation', { url: text }),
  closed: event('closed', { log: text }),
};

const RUN_TEXT_FIELDS = ['document', 'variables'];

const valid = <Output>(schema: v.GenericSchema<unknown, Output>, input: unknown): Output | undefined => {
  const parsed = v.safeParse(schema, input, { abortEarly: true });
  return parsed.success ? parsed.output : undefined;
};

/** Replaces indexes by what they point to. Returns false if one points nowhere. */
function resolve(row: Record<string, unknown>, fields: readonly string[], at: (index: number) => unknown): boolean {
  for (const field of fields) {
    const index = row[field];
    if (index === undefined) continue;
    row[field] = typeof index === 'number' ? at(index) : undefined;
    if (row[field] === undefined) return false;
  }
  return true;
}

/** Checks each row of a table when an event first points to it, since a large file's whole table would block for long. */
function checkedOnUse(rows: unknown[], check: (row: Record<string, unknown>) => unknown): (index: number) => unknown {
  const isChecked = new Uint8Array(rows.length);
  return (index) => {
    if (isChecked[index] === 0) {
      const row = rows[index];
      isChecked[index] = 1;
      rows[index] = isObject(row) ? check(row) : undefined;
    }
    return rows[index];
  };
}

/**
 * Validates untrusted rows one at a time, yielding `undefined` for each bad event. The rows are consumed.
 * `texts` is the reader's table so far; the new texts are appended to it.
 */
export function* unpackEvents(
  packed: v.InferOutput<typeof packedSchema>,
  texts: string[],
): Generator<LensEvent | undefined> {
  for (const added of packed.texts) texts.push(added);
  const textAt = (index: number): unknown => texts[index];
  const clientAt = checkedOnUse(packed.clients, (row) => valid(clientSchema, row));
  const runAt = checkedOnUse(packed.runs, (row) =>
    resolve(row, ['client'], clientAt) && resolve(row, RUN_TEXT_FIELDS, textAt) ? valid(runSchema, row) : undefined,
  );
  for (const row of packed.events) {
    if (isObject(row)) unwrapRow(row, (type) => Object.hasOwn(eventSchemas, type));
    const isKnown = isObject(row) && typeof row.type === 'string' && Object.hasOwn(eventSchemas, row.type);
    yield isKnown &&
    resolve(row, ['client'], clientAt) &&
    resolve(row, ['run'], runAt) &&
    resolve(row, TEXT_FIELDS, textAt)
      ? valid<LensEvent>(eventSchemas[row.type as LensEvent['type']], row)
      : undefined;
  }
}

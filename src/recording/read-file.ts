import * as v from 'valibot';
import { isRecord } from '../protocol/decode-value';
import { type LensEvent, markAt } from '../protocol/events';
import { JsonAssembler, PIECE_CHARS, TooDeepError } from '../protocol/json-assembler';
import { epochMsSchema, unpackEvents } from '../protocol/unpack';
import { decodePieces } from './decode-text';
import { FILE_FORMAT, FILE_VERSION, MAX_FILE_BYTES, MAX_FILE_DEPTH, type Recording } from './file-format';

export type FileContent = string | Uint8Array | ArrayBuffer;

/** In any one table. A file of real events comes to its limit in bytes at about the same point. */
export const MAX_FILE_ROWS = 5_000_000;

const TABLES = ['texts', 'clients', 'runs', 'events'];
const EDGE_CHARS = 200;
const ROWS_PER_STEP = 200;
const PARSING_SHARE = 0.5;

/** The rows are checked later, one at a time. */
const table = v.custom<unknown[]>(Array.isArray);
const fileSchema = v.object({
  savedAt: epochMsSchema,
  texts: v.custom<string[]>((texts) => Array.isArray(texts) && texts.every((text) => typeof text === 'string')),
  clients: table,
  runs: table,
  events: table,
});

export function checkFileSize(bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new Error(
    `This file is too large: ${Math.ceil(bytes / 1e6)} MB, where the limit is ${MAX_FILE_BYTES / 1e6} MB.`,
  );
}

function* slicesOf(text: string): Generator<string> {
  for (let start = 0; start < text.length; start += PIECE_CHARS) yield text.slice(start, start + PIECE_CHARS);
}

function piecesOf(content: FileContent): { pieces: Iterable<string>; size: number } {
  if (typeof content === 'string') return { pieces: slicesOf(content), size: content.length };
  if (typeof content?.byteLength !== 'number')
    throw new TypeError('A recording must be given as a string or as bytes.');
  const bytes = ArrayBuffer.isView(content)
    ? new Uint8Array(content.buffer, content.byteOffset, content.byteLength)
    : new Uint8Array(content);
  return { pieces: decodePieces(bytes, PIECE_CHARS), size: bytes.length };
}

/** Refuses a file as soon as the part that has been read shows that it must be. */
function checkSoFar(json: unknown): void {
  if (!isRecord(json)) {
    if (json !== undefined) checkFormat(json);
    return;
  }
  if (('format' in json && 'version' in json) || isHar(json)) checkFormat(json);
  const overfull = TABLES.find((name) => Array.isArray(json[name]) && json[name].length > MAX_FILE_ROWS);
  if (overfull)
    throw new Error(`This file has too many ${overfull}: the limit is ${MAX_FILE_ROWS.toLocaleString('en')}.`);
}

function explainSyntax(error: SyntaxError, head: string, isCutOff: boolean): Error {
  if (!head) return new Error('This file is empty.');
  const signature = `{"format":"${FILE_FORMAT}"`;
  if (!head.startsWith(signature) && !signature.startsWith(head))
    return new Error('This file is not valid JSON, so it is not an urql Lens recording.');
  return new Error(
    isCutOff
      ? 'This recording is cut off: it ends before it is complete.'
      : `This recording is damaged: ${error.message}`,
  );
}

function* parseJson(content: FileContent): Generator<number, unknown> {
  const { pieces, size } = piecesOf(content);
  checkFileSize(size);
  const assembler = new JsonAssembler(MAX_FILE_DEPTH);
  /** The first and last characters, without white space. */
  let [head, tail] = ['', ''];
  let isCutOff = false;
  let done = 0;
  try {
    for (const piece of pieces) {
      const text = done ? piece : piece.replace(/^\uFEFF+/, '');
      if (head.length < EDGE_CHARS) head += text.trimStart().slice(0, EDGE_CHARS).replace(/\s/g, '');
      tail = (tail + text.trimEnd().slice(-EDGE_CHARS).replace(/\s/g, '')).slice(-EDGE_CHARS);
      if (head && !/^[[{"\dtfn-]/.test(head)) throw new SyntaxError();
      assembler.push(text);
      checkSoFar(assembler.root);
      done += PIECE_CHARS;
      yield Math.min(1, done / size);
    }
    // A stray quote leaves a whole file unfinished too, but that one still ends as a recording does.
    isCutOff = assembler.isUnfinished && !/}],?}$/.test(tail);
    return assembler.finish();
  } catch (error) {
    if (error instanceof TooDeepError)
      throw new Error(`This file is nested too deeply to be a recording: the limit is a depth of ${MAX_FILE_DEPTH}.`);
    throw error instanceof SyntaxError ? explainSyntax(error, head, isCutOff) : error;
  }
}

const isHar = (json: unknown): boolean => isRecord(json) && isRecord(json.log) && 'entries' in json.log;

function checkFormat(json: unknown): void {
  if (isHar(json)) {
    throw new Error('This is a HAR file, not an urql Lens recording. The Network panel opens HAR files.');
  }
  if (!isRecord(json) || json.format !== FILE_FORMAT)
    throw new Error('This file is JSON, but not an urql Lens recording.');
  const { version } = json;
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw new Error('This recording is damaged: its version is not a whole number from 1 up.');
  }
  if (version > FILE_VERSION) {
    throw new Error(
      `This recording has a newer format, version ${version}. This release reads up to version ${FILE_VERSION}: update urql Lens.`,
    );
  }
}

/** Reads a file in short steps, each of which gives the share that is done. */
export function* readInSteps(content: FileContent): Generator<number, Recording> {
  const parsing = parseJson(content);
  let step = parsing.next();
  for (; !step.done; step = parsing.next()) yield step.value * PARSING_SHARE;
  checkFormat(step.value);
  checkSoFar(step.value);
  const file = v.safeParse(fileSchema, step.value, { abortEarly: true });
  if (!file.success)
    throw new Error(`This recording is damaged: “${v.getDotPath(file.issues[0])}” is missing or wrong.`);
  const { savedAt, events: rows } = file.output;
  const events: LensEvent[] = [];
  let count = 0;
  for (const event of unpackEvents(file.output, [])) {
    if (event) events.push(event);
    // The rows would otherwise take as much memory again as the events.
    rows[count++] = undefined;
    if (count % ROWS_PER_STEP === 0) yield PARSING_SHARE + (count / rows.length) * (1 - PARSING_SHARE);
  }
  const skipped = count - events.length;
  if (skipped && !events.length) throw new Error('This recording is damaged: none of its events can be read.');
  if (skipped) events.push(markAt(savedAt, { type: 'gap', count: skipped, reason: 'invalid' }));
  return { savedAt, events };
}

/** Throws an error that names the cause. An event that is damaged is skipped, and counted as a gap. */
export function readRecording(content: FileContent): Recording {
  const steps = readInSteps(content);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

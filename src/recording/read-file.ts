import * as v from 'valibot';
import { isRecord } from '../protocol/decode-value';
import { type LensEvent, markAt } from '../protocol/events';
import { isDeeperThan } from '../protocol/json-depth';
import { epochMsSchema, packedSchema, unpackEvents } from '../protocol/unpack';
import { decodeText } from './decode-text';
import { FILE_FORMAT, FILE_VERSION, MAX_FILE_BYTES, MAX_FILE_DEPTH, type Recording } from './file-format';

export type FileContent = string | Uint8Array | ArrayBuffer;

const fileSchema = v.object({ savedAt: epochMsSchema, ...packedSchema.entries });

export function checkFileSize(bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new Error(
    `This file is too large: ${Math.ceil(bytes / 1e6)} MB, where the limit is ${MAX_FILE_BYTES / 1e6} MB.`,
  );
}

function textOf(content: FileContent): string {
  if (typeof content === 'string') {
    checkFileSize(content.length);
    return content.replace(/^\uFEFF+/, '');
  }
  if (typeof content?.byteLength !== 'number')
    throw new TypeError('A recording must be given as a string or as bytes.');
  checkFileSize(content.byteLength);
  const bytes = ArrayBuffer.isView(content)
    ? new Uint8Array(content.buffer, content.byteOffset, content.byteLength)
    : new Uint8Array(content);
  return textOf(decodeText(bytes));
}

function parseJson(text: string): unknown {
  if (!text.trim()) throw new Error('This file is empty.');
  if (isDeeperThan(text, MAX_FILE_DEPTH)) {
    throw new Error(`This file is nested too deeply to be a recording: the limit is a depth of ${MAX_FILE_DEPTH}.`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const head = text.slice(0, 200).replace(/\s/g, '');
    const signature = `{"format":"${FILE_FORMAT}"`;
    if (!head.startsWith(signature) && !signature.startsWith(head)) {
      throw new Error('This file is not valid JSON, so it is not an urql Lens recording.');
    }
    if (!/][\s,]*}$/.test(text.trimEnd().slice(-100)))
      throw new Error('This recording is cut off: it ends before it is complete.');
    throw new Error(`This recording is damaged: ${(error as Error).message}`);
  }
}

function checkFormat(json: unknown): void {
  if (isRecord(json) && isRecord(json.log) && 'entries' in json.log) {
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

/** Throws an error that names the cause. An event that is damaged is skipped, and counted as a gap. */
export function readRecording(content: FileContent): Recording {
  const json = parseJson(textOf(content));
  checkFormat(json);
  const file = v.safeParse(fileSchema, json, { abortEarly: true });
  if (!file.success)
    throw new Error(`This recording is damaged: “${v.getDotPath(file.issues[0])}” is missing or wrong.`);
  const { savedAt } = file.output;
  const events: LensEvent[] = [];
  let skipped = 0;
  for (const event of unpackEvents(file.output, [])) {
    if (event) events.push(event);
    else skipped++;
  }
  if (skipped && !events.length) throw new Error('This recording is damaged: none of its events can be read.');
  if (skipped) events.push(markAt(savedAt, { type: 'gap', count: skipped, reason: 'invalid' }));
  return { savedAt, events };
}

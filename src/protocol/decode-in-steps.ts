import { decodeValue, isRecord } from './decode-value';
import { MAX_VALUE_DEPTH, TAG } from './encode-value';
import type { EncodedValue } from './events';
import { isObject } from './is-object';
import { JsonAssembler, PIECE_CHARS } from './json-assembler';

const MEMBERS_PER_STEP = 1000;

const isTagged = (value: unknown): boolean => isRecord(value) && Object.hasOwn(value, TAG);

/** Gives what `decodeValue` does, in steps of about a millisecond. */
export function* decodeInSteps(text: EncodedValue): Generator<void, unknown> {
  if (text.length <= PIECE_CHARS) return decodeValue(text);
  const assembler = new JsonAssembler(MAX_VALUE_DEPTH + 2);
  let root: unknown;
  try {
    for (let start = 0; start < text.length; start += PIECE_CHARS)
      yield assembler.push(text.slice(start, start + PIECE_CHARS));
    root = assembler.finish();
  } catch {
    return decodeValue(text);
  }
  if (isTagged(root)) return decodeValue(text);
  const containers = text.includes(`"${TAG}"`) && isObject(root) ? [root] : [];
  let count = 0;
  for (const container of containers) {
    for (const key of Object.keys(container)) {
      const member = container[key];
      if (isTagged(member)) container[key] = decodeValue(JSON.stringify(member));
      else if (isObject(member)) containers.push(member);
      if (++count % MEMBERS_PER_STEP === 0) yield;
    }
  }
  return root;
}

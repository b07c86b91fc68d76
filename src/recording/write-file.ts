import type { NameRule } from '../protocol/mask';
import { createPacker } from '../protocol/pack';
import { FILE_FORMAT, FILE_VERSION, type Recording } from './file-format';
import { maskEvents } from './mask-events';

export interface SaveOptions {
  /** Names to mask beside the built-in ones. A string matches a whole name in any case. */
  redact?: readonly NameRule[];
  /** Turns all masking off: of the built-in names, and of `redact` here and in `createRecorder`. */
  keepCredentials?: boolean;
}

export function writeRecording({ savedAt, events }: Recording, options: SaveOptions = {}): string {
  const packer = createPacker(new Map());
  for (const event of options.keepCredentials ? events : maskEvents(events, options.redact)) packer.add(event);
  // The format and version come first, so that they can be read from a file that was cut off.
  return JSON.stringify({ format: FILE_FORMAT, version: FILE_VERSION, savedAt, ...packer.packed });
}

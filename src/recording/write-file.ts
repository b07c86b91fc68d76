import { createPacker } from '../protocol/pack';
import { FILE_FORMAT, FILE_VERSION, type Recording } from './file-format';
import { type MaskOptions, maskEvents } from './mask-events';

export interface SaveOptions extends MaskOptions {
  /** Turns all masking off: of the built-in names, and of `redact` here and in `createRecorder`. */
  keepCredentials?: boolean;
  /** Is told the names under which something was masked, in alphabetical order. */
  onMasked?(names: string[]): void;
}

export function writeRecording({ savedAt, events }: Recording, options: SaveOptions = {}): string {
  const packer = createPacker(new Map());
  const masked = options.keepCredentials ? { events, names: [] } : maskEvents(events, options);
  for (const event of masked.events) packer.add(event);
  options.onMasked?.(masked.names);
  // The format and version come first, so that they can be read from a file that was cut off.
  return JSON.stringify({ format: FILE_FORMAT, version: FILE_VERSION, savedAt, ...packer.packed });
}

/** JSON starts with an ASCII character, so a zero byte beside it shows UTF-16 even with no byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

function archiveKind([first, second]: Uint8Array): string | undefined {
  if (first === 0x1f && second === 0x8b) return 'gzip';
  return first === 0x50 && second === 0x4b ? 'zip' : undefined;
}

/** Reads UTF-8 and UTF-16. Anything else is refused, since a guess would change values silently. */
export function decodeText(bytes: Uint8Array): string {
  const archive = archiveKind(bytes);
  if (archive) throw new Error(`This is a ${archive} archive. Unpack it, and open the recording inside.`);
  try {
    // As a stream, so that a file cut off inside a character is reported as cut off.
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes, { stream: true });
  } catch {
    throw new Error('This file is not UTF-8 or UTF-16 text. If it is a recording, save it again as UTF-8.');
  }
}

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

/** Reads UTF-8 and UTF-16, `size` bytes at a time. Anything else is refused, since a guess would change values silently. */
export function* decodePieces(bytes: Uint8Array, size: number): Generator<string> {
  const archive = archiveKind(bytes);
  if (archive) throw new Error(`This is a ${archive} archive. Unpack it, and open the recording inside.`);
  const decoder = new TextDecoder(encodingOf(bytes), { fatal: true });
  for (let start = 0; start < bytes.length; start += size) {
    let text: string;
    try {
      // As a stream to the end, so that a file cut off inside a character is reported as cut off.
      text = decoder.decode(bytes.subarray(start, start + size), { stream: true });
    } catch {
      throw new Error('This file is not UTF-8 or UTF-16 text. If it is a recording, save it again as UTF-8.');
    }
    yield text;
  }
}

export const decodeText = (bytes: Uint8Array): string => [...decodePieces(bytes, bytes.length)].join('');

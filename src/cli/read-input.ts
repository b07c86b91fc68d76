import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { checkFileSize } from '../recording/read-file';
import { readStream } from '../recording/read-stream';

const REASONS: Record<string, string> = {
  ENOENT: 'There is no such file.',
  ENOTDIR: 'There is no such file.',
  EISDIR: 'This is a folder, not a recording.',
  EACCES: 'You have no permission to read this file.',
  EPERM: 'You have no permission to read this file.',
};

/** The bytes of a file or, for `-`, of the standard input. */
export async function readInput(path: string): Promise<Uint8Array> {
  try {
    if (path === '-') return await readStream(process.stdin);
    const file = await stat(path);
    if (!file.isFile()) return await readStream(createReadStream(path));
    checkFileSize(file.size);
    return await readFile(path);
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''];
    throw reason ? new Error(reason) : error;
  }
}

export const inputName = (path: string): string => (path === '-' ? 'standard input' : path);

/** Puts the name of what was being read before the reason that it could not be. */
export async function naming<Value>(name: string, read: () => Promise<Value>): Promise<Value> {
  try {
    return await read();
  } catch (error) {
    throw new Error(`${name}: ${(error as Error).message}`);
  }
}

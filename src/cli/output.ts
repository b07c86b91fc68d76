import { printableLines } from '../report/printable';

const CHUNK_CHARS = 64_000;

/** Resolves to whether anyone is still reading. */
const write = (text: string): Promise<boolean> =>
  new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (!error) resolve(true);
      // The reader has had enough, as `head` soon has. That is no fault.
      else if (error.code === 'EPIPE' || error.code === 'ECONNRESET') resolve(false);
      else reject(new Error(`The output could not be written: ${error.message}`));
    });
  });

/** Prints lines that are safe already, no faster than they are read, so that a long output is never held whole. */
export async function printLines(lines: Iterable<string>): Promise<void> {
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_CHARS) continue;
    if (!(await write(chunk))) return;
    chunk = '';
  }
  await write(chunk);
}

const MAX_PROBLEM_CHARS = 1000;

/** A message may quote a file or an app, so it is kept to one line. */
export function printProblem(message: string, advice?: string): void {
  const line = message.slice(0, MAX_PROBLEM_CHARS).replace(/\s*\n\s*/g, ' ');
  process.stderr.write(printableLines(`urql-lens: ${line}\n${advice ? `${advice}\n` : ''}`));
}

/** A failed write also raises an event, which would end the process with a stack. */
export function ignoreStreamErrors(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
}

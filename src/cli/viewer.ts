import { fileURLToPath } from 'node:url';
import { readRecording } from '../recording/read-file';
import { printable } from '../report/printable';
import { startViewer } from '../viewer-server';
import type { ViewerCommand } from './arguments';
import { printLines, printProblem } from './output';
import { naming, readInput } from './read-input';

/** The package's build puts the viewer's page beside this command. */
const PAGE_DIR = fileURLToPath(new URL('viewer-page', import.meta.url));

/** Serves the viewer until the process is told to stop. */
export async function serveViewer({ file, port, host, allowOrigin }: ViewerCommand): Promise<void> {
  if (file !== undefined) await naming(file, async () => void readRecording(await readInput(file)));
  const viewer = await startViewer({ pageDir: PAGE_DIR, file, port, host, allowOrigin, onNotice: printProblem });
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, resolve);
  });
  try {
    await printLines(viewer.instructions.map(printable));
    await stopped;
  } finally {
    await viewer.close();
  }
}

import { KEEP_EVERYTHING } from '../../model/retention';
import { Session } from '../../model/session';
import type { EpochMs } from '../../protocol/events';
import { checkFileSize, readInSteps } from '../../recording/read-file';
import { showFile } from '../state/recording';
import { messageOf, showNotice } from '../ui/notice';
import { inSlices } from '../ui/slices';
import { useFileStatus } from './file-status';

/** A smaller file opens before a progress bar could be read. */
const LARGE_BYTES = 1_000_000;
/** The rest of the time goes to working out runs and findings. */
const READING_SHARE = 0.5;

let current: object | undefined;

function* open(bytes: ArrayBuffer, onProgress: (done: number) => void): Generator<void, [Session, EpochMs]> {
  const reading = readInSteps(bytes);
  let step = reading.next();
  for (; !step.done; step = reading.next()) yield onProgress(step.value * READING_SHARE);
  const { events, savedAt } = step.value;
  const session = new Session(KEEP_EVERYTHING);
  for (const [index, event] of events.entries()) {
    session.add(event);
    yield onProgress(READING_SHARE + (index / events.length) * (1 - READING_SHARE));
  }
  session.checkAt(savedAt);
  return [session, savedAt];
}

/** Shows a file in place of the page. If it cannot be read, or the user cancels, whatever is on show stays. */
export async function importFile(file: File): Promise<void> {
  const thisImport = {};
  current = thisImport;
  const isWanted = (): boolean => current === thisImport;
  const end = (): void => {
    if (!isWanted()) return;
    current = undefined;
    useFileStatus.setState({ opening: undefined });
  };
  let shownPercent = -1;
  const showProgress = (done: number): void => {
    const percent = Math.floor(done * 100);
    if (percent === shownPercent) return;
    shownPercent = percent;
    useFileStatus.setState({ opening: file.size < LARGE_BYTES ? undefined : { name: file.name, done, cancel: end } });
  };
  try {
    checkFileSize(file.size);
    showProgress(0);
    const opened = await inSlices(open(await file.arrayBuffer(), showProgress), isWanted);
    if (!opened) return;
    const [session, savedAt] = opened.outcome;
    showNotice(undefined);
    showFile({ name: file.name, savedAt }, session);
  } catch (error) {
    if (isWanted()) showNotice(`Could not open ${file.name}. ${messageOf(error)}`);
  } finally {
    end();
  }
}

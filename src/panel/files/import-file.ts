import { KEEP_EVERYTHING } from '../../model/retention';
import { Session } from '../../model/session';
import { checkFileSize, readRecording } from '../../recording/read-file';
import { messageOf, showNotice } from '../state/notice';
import { showFile } from '../state/recording';
import { yieldToBrowser } from '../ui/yield';

const EVENTS_PER_TASK = 5000;

let latestImport = 0;

/** Shows a file in place of the page. If it cannot be read, whatever is on show stays. */
export async function importFile(file: File): Promise<void> {
  const thisImport = ++latestImport;
  try {
    checkFileSize(file.size);
    const { events, savedAt } = readRecording(await file.arrayBuffer());
    const session = new Session(KEEP_EVERYTHING);
    for (const [index, event] of events.entries()) {
      if (index % EVENTS_PER_TASK === 0) await yieldToBrowser();
      session.add(event);
    }
    if (thisImport !== latestImport) return;
    session.checkAt(savedAt);
    showNotice(undefined);
    showFile({ name: file.name, savedAt }, session);
  } catch (error) {
    showNotice(`Could not open ${file.name}. ${messageOf(error)}`);
  }
}

import { KEEP_EVERYTHING } from '../../model/retention';
import { Session } from '../../model/session';
import type { LensEvent } from '../../protocol/events';
import { checkFileSize, readRecording } from '../../recording/read-file';
import { showFile } from '../state/recording';
import { messageOf, showNotice } from '../ui/notice';
import { inSlices, yieldToBrowser } from '../ui/slices';

let latestImport = 0;

function* addAll(session: Session, events: readonly LensEvent[]): Generator<void, void> {
  for (const event of events) yield session.add(event);
}

/** Shows a file in place of the page. If it cannot be read, whatever is on show stays. */
export async function importFile(file: File): Promise<void> {
  const thisImport = ++latestImport;
  try {
    checkFileSize(file.size);
    const { events, savedAt } = readRecording(await file.arrayBuffer());
    const session = new Session(KEEP_EVERYTHING);
    await yieldToBrowser();
    if (!(await inSlices(addAll(session, events), () => thisImport === latestImport))) return;
    session.checkAt(savedAt);
    showNotice(undefined);
    showFile({ name: file.name, savedAt }, session);
  } catch (error) {
    showNotice(`Could not open ${file.name}. ${messageOf(error)}`);
  }
}

import { markAt } from '../../protocol/events';
import { writeRecording } from '../../recording/write-file';
import { useRecording } from '../state/recording';
import { splitNames } from '../state/secrets';
import { useSettings } from '../state/settings';
import { messageOf, showNotice } from '../ui/notice';
import { useFileStatus } from './file-status';

/** Long enough for the browser to have read the file. */
const KEEP_URL_MS = 60_000;

function download(name: string, text: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
}

export function exportFile(): void {
  const { session, file, missedWhilePaused } = useRecording.getState();
  const savedAt = file?.savedAt ?? Date.now();
  const events = session.eventsWithLosses();
  if (!file && missedWhilePaused)
    events.push(markAt(savedAt, { type: 'gap', count: missedWhilePaused, reason: 'paused' }));
  try {
    const { maskedNames, keptNames } = useSettings.getState();
    let masked: string[] = [];
    const onMasked = (names: string[]): void => {
      masked = names;
    };
    const options = { redact: splitNames(maskedNames), keep: splitNames(keptNames), onMasked };
    const text = writeRecording({ savedAt, events }, options);
    download(`urql-lens-${new Date(savedAt).toISOString().slice(0, 19).replaceAll(':', '-')}.json`, text);
    useFileStatus.setState({ masked });
  } catch (error) {
    showNotice(`Could not export the recording. ${messageOf(error)}`);
  }
}

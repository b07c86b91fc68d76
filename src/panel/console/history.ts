import { create } from 'zustand';
import { host } from '../host/host';
import { type HistoryEntry, readEntries, withEntry } from './history-entries';

const KEY = 'runHistory';

export const useHistory = create<{ entries: HistoryEntry[] }>(() => ({ entries: [] }));

let queue: Promise<void> = Promise.resolve();

/** Reads before it writes, because the panels of other tabs write too. If storage is denied, it lasts as long as the panel. */
function changeHistory(change?: (entries: HistoryEntry[]) => HistoryEntry[]): void {
  queue = queue.then(async () => {
    let { entries } = useHistory.getState();
    try {
      entries = readEntries((await host.storage.get([KEY]))[KEY]);
      if (change) await host.storage.set({ [KEY]: change(entries) });
    } catch {
      // As above.
    }
    useHistory.setState({ entries: change?.(entries) ?? entries });
  });
}

export const loadHistory = (): void => changeHistory();
export const clearHistory = (): void => changeHistory(() => []);
export const addToHistory = (entry: HistoryEntry): void => changeHistory((entries) => withEntry(entries, entry));

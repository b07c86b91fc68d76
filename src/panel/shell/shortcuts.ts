import { clearLog } from '../connection/live';
import { exportFile } from '../files/export-file';
import { host } from '../host/host';
import { selectRun, useNavigation } from '../state/navigation';
import { setPaused, showLive, useRecording } from '../state/recording';
import { focusRows, frameSelection, wayBack } from '../timeline/frame';
import { IS_MAC } from '../ui/keys';

export const togglePaused = (): void => setPaused(!useRecording.getState().isPaused);

/** Clearing a file closes it. */
export const clearShown = (): void => (useRecording.getState().file ? showLive() : clearLog());

function actionFor(event: KeyboardEvent): (() => void) | undefined {
  const target = event.target as HTMLElement;
  if (event.key === 'Escape') {
    const open = document.querySelector<HTMLElement>(':popover-open');
    if (open) return () => open.hidePopover();
    const { tab, runId } = useNavigation.getState();
    if (tab !== 'timeline' || target.closest('input, textarea, dialog')) return undefined;
    if (runId === undefined) return wayBack();
    return () => {
      selectRun(undefined);
      focusRows();
    };
  }
  const isBare = !event.ctrlKey && !event.metaKey && !event.altKey;
  if (isBare && event.key.toLowerCase() === 'f') {
    const isTyping = target.isContentEditable || target.closest('input, textarea, select, dialog');
    const { tab, runId } = useNavigation.getState();
    return tab === 'timeline' && runId !== undefined && !isTyping ? frameSelection : undefined;
  }
  if (!(IS_MAC ? event.metaKey : event.ctrlKey) || event.shiftKey || event.altKey) return undefined;
  const search = (target.closest('[role="tabpanel"]') ?? document).querySelector<HTMLInputElement>(
    'input[type="search"]',
  );
  const actions: Record<string, (() => void) | undefined> = {
    e: togglePaused,
    // In an ordinary page that chord goes to the address bar.
    l: host.viewer ? undefined : clearShown,
    s: exportFile,
    f: search ? () => search.select() : undefined,
  };
  // Caps Lock makes it a capital.
  return actions[event.key.toLowerCase()];
}

/** DevTools listens on the document for its own shortcuts, so ours stop at the body. */
export function listenForShortcuts(): () => void {
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = event.defaultPrevented ? undefined : actionFor(event);
    if (action) event.preventDefault();
    if (event.defaultPrevented) event.stopPropagation();
    action?.();
  };
  document.body.addEventListener('keydown', onKeyDown);
  return () => document.body.removeEventListener('keydown', onKeyDown);
}

import type { StackFrame } from '../model/stack-frames';

interface ChromiumPanels {
  openResource?(url: string, line: number, column: number, onDone: (status?: { isError?: boolean }) => void): void;
}

// The callback form, because Chromium's devtools API has not always returned promises.
declare const chrome: { devtools: { panels: ChromiumPanels } };

/** Opens the first of the places that DevTools knows. It lacks the original file if its source maps are off. */
function openFirstKnown([place, ...others]: StackFrame[]): void {
  if (!place) return;
  const onDone = (status?: { isError?: boolean }): void => openFirstKnown(status?.isError ? others : []);
  chrome.devtools.panels.openResource?.(place.url, place.line - 1, place.column - 1, onDone);
}

/** Firefox gives a panel no way to open a source. */
export const openSource = chrome.devtools.panels.openResource && openFirstKnown;

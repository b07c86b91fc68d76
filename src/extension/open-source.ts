import type { Host } from '../panel/host/host';

interface Resource {
  url: string;
  getContent(onContent: (content: string | null) => void): void;
}

// The callback forms, because Chromium's devtools API has not always returned promises.
declare const chrome: {
  devtools: {
    inspectedWindow: { getResources(onResources: (resources: Resource[]) => void): void };
    panels: {
      openResource?(url: string, line: number, column: number, onDone: (status?: { isError?: boolean }) => void): void;
    };
  };
};

/** DevTools tidies addresses, and gives a source map's bare paths the scheme of their script. */
const pathOf = (url: string): string => url.replace(/^[\w-]+:\/\//, '').replaceAll('/./', '/');

/**
 * DevTools opens a file by its address alone, and may hold another text there: the compiled file, where a dev server
 * gives both one address, or another version after an edit. So the text is compared first.
 */
const openIfSame: Host['openSource'] = async ({ url, line, column, text }) => {
  const { inspectedWindow, panels } = chrome.devtools;
  const resources = await new Promise<Resource[]>((resolve) => inspectedWindow.getResources(resolve));
  const resource = resources.find((candidate) => pathOf(candidate.url) === pathOf(url));
  if (!resource) return false;
  // A bundler may add comments at the end of a module as it evaluates it.
  const content = await new Promise<string | null>((resolve) => resource.getContent(resolve));
  if (!content?.startsWith(text)) return false;
  return new Promise((resolve) =>
    panels.openResource?.(resource.url, line - 1, column - 1, (status) => resolve(!status?.isError)),
  );
};

/** Firefox gives a panel no way to open a source. */
export const openSource = chrome.devtools.panels.openResource && openIfSame;

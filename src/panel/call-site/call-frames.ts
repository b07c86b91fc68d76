import type { StackFrame } from '../../model/stack-frames';

export interface CallFrame extends StackFrame {
  /** Where the browser ran it, before source maps. */
  generated: StackFrame;
  isLibrary: boolean;
}

const LIBRARY_URL =
  /node_modules|\/\.vite\/deps\/|\/\.yarn\/|^node:|^(chrome|moz)-extension:|^<anonymous code>|^self-hosted/;

export const isLibraryUrl = (url: string): boolean => LIBRARY_URL.test(url);

export const unmapped = (frame: StackFrame): CallFrame => ({
  ...frame,
  generated: frame,
  isLibrary: isLibraryUrl(frame.url),
});

export const fileNameOf = (url: string): string =>
  url
    .replace(/[?#].*/, '')
    .split('/')
    .at(-1) || url;

/** Runs of library frames, each to be folded, and the app's own frames between them. */
export function groupFrames(frames: readonly CallFrame[]): CallFrame[][] {
  // Our own frames, if any, lie above urql's.
  const firstOfUrql = frames.findIndex(({ url, isLibrary }) => isLibrary && /urql/.test(url));
  const isOurs = (frame: CallFrame): boolean => /(^|\/)(client-hook|urql-lens)\//.test(frame.url);
  const groups: CallFrame[][] = [];
  for (const [index, frame] of frames.entries()) {
    const isLibrary = frame.isLibrary || (index < firstOfUrql && isOurs(frame));
    const last = groups.at(-1);
    if (isLibrary && last?.[0]?.isLibrary) last.push(frame);
    else groups.push([{ ...frame, isLibrary }]);
  }
  return groups;
}

/** A single-file component's name, or a function that is named like a component, and not by a minifier. */
export function componentOf(frames: readonly CallFrame[]): string | undefined {
  for (const { name, url, isLibrary } of frames) {
    if (isLibrary) continue;
    // Firefox names a closure after the functions around it: `TodoList/onClick<`.
    const component =
      /([^/]+)\.(?:vue|svelte)$/.exec(fileNameOf(url))?.[1] ?? /^(?=\w{3})([A-Z]\w*[a-z]\w*)(?:$|[/<])/.exec(name)?.[1];
    if (component) return component;
  }
  return undefined;
}

import { isLibraryFrame, type StackFrame } from '../../model/stack-frames';
import type { MappingProblem } from '../../model/wording/call-site-words';

/** A position in a file, with that file's text if it is known. */
export interface Place extends Omit<StackFrame, 'name'> {
  text?: string;
}

export interface CallFrame {
  name: string;
  /** The original file's address if the frame could be mapped, and else the script's. */
  url: string;
  isLibrary: boolean;
  /** Where the developer wrote it. Absent unless that is certain. */
  place?: Place;
  /** Where the engine ran it, before source maps. */
  ran: Place;
  problem?: MappingProblem;
}

export const unmapped = (frame: StackFrame, problem?: MappingProblem): CallFrame => ({
  name: frame.name,
  url: frame.url,
  isLibrary: isLibraryFrame(frame),
  ran: { url: frame.url, line: frame.line, column: frame.column },
  problem,
});

export function fileNameOf(url: string): string {
  // A Turbopack hot update names its module after the chunk: `chunk.js?id=[project]/app/page.tsx+[app-client]`.
  const path = /\?id=%(?:25)?5B([^+]+)/.exec(url)?.[1] ?? url.replace(/[?#].*/, '');
  const name = path.split(/[/\\]/).at(-1) || url;
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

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

const CONTEXT_LINES = 1;
const MAX_LINE_CHARS = 160;

/** The lines around a place, without the indentation that they share. */
export function linesAround({ text, line, column }: Place): { number: number; text: string }[] {
  const first = Math.max(1, line - CONTEXT_LINES);
  const lines = text?.split(/\r?\n/, line + CONTEXT_LINES).slice(first - 1) ?? [];
  const indent = Math.min(...lines.filter((one) => one.trim()).map((one) => one.search(/\S/)));
  // In minified code the call is far from the start of its line.
  const from = column > MAX_LINE_CHARS ? column - MAX_LINE_CHARS / 4 : indent;
  return lines.map((one, index) => ({ number: first + index, text: one.slice(from, from + MAX_LINE_CHARS) }));
}

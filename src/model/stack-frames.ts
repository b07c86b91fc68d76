import { SET_UP_LINE } from '../protocol/sources';

export interface StackFrame {
  name: string;
  url: string;
  /** Both count from 1, as stacks do. */
  line: number;
  column: number;
}

const MAX_LINE_CHARS = 2000;
const MAX_LINES = 100;

const LIBRARY_URL =
  /node_modules|\/\.vite\/deps\/|\/\.yarn\/|^node:|^(chrome|moz)-extension:|^<anonymous|^self-hosted|^debugger eval code/;
/** What dev servers add to an app: Vite's client, the refresh runtimes, and the bundlers' module loaders. */
const DEV_RUNTIME_URL =
  /\/@(vite\/|id\/|(react|solid|prefresh)-refresh)|(\[|%5B)turbopack(\]|%5D)|_next_dist_|\/turbopack-[^/]*$|\/chunks\/webpack\.js|webpack-runtime\.js|\/webpack\/(runtime|bootstrap)|\/\.svelte-kit\//;
/** Our wrappers, which an engine leaves in a stack if it cannot skip frames. */
const OUR_FUNCTION = /(^|\.)(captureStack|tapped(Create|Execute|Reexecute))$/;

/** Whether code at this address belongs to a package or a tool, as far as the address alone tells. */
export const isLibraryUrl = (url: string): boolean => LIBRARY_URL.test(url) || DEV_RUNTIME_URL.test(url);

export const isLibraryFrame = ({ name, url }: StackFrame): boolean => isLibraryUrl(url) || OUR_FUNCTION.test(name);

function parseV8Frame(head: string, hasName: boolean): Pick<StackFrame, 'name' | 'url'> {
  const open = hasName ? head.indexOf(' (') : -1;
  if (open < 0) return { name: '', url: head.replace(/^async /, '') };
  const name = head.slice(0, open).replace(/^(async |new |Object\.|Module\.)+| \[as .*$/g, '');
  const url = head.slice(open + 2);
  // The position of a frame in `eval` is one in the evaluated text, and Hermes' "address at" is one in bytecode.
  return { name, url: url.startsWith('eval at ') ? '<anonymous>' : url.replace(/^address at /, '') };
}

function parseFrame(text: string): StackFrame | undefined {
  const position = /:(\d{1,9}):(\d{1,9})\)?$/.exec(text);
  if (!position) return undefined;
  const head = text.slice(0, position.index);
  const place = { line: Number(position[1]), column: Number(position[2]) };
  if (head.startsWith('at ')) return { ...parseV8Frame(head.slice(3), text.endsWith(')')), ...place };
  // A name may hold an @ too, where a bundler names a module's function after its path: `node_modules/@urql/core`.
  const at = head.search(/(?<!\/)@|@(?=[\w-]+:\/\/)/);
  if (at < 0) return undefined;
  const url = head.slice(at + 1);
  // Firefox puts the kind of asynchrony before a star.
  const name = head.slice(head.lastIndexOf('*', at) + 1, at);
  return { name, url: / line \d+ > /.test(url) ? '<anonymous>' : url, ...place };
}

const parseLines = (text: string = ''): StackFrame[] =>
  text.split('\n', MAX_LINES).flatMap((line) => (line.length > MAX_LINE_CHARS ? [] : (parseFrame(line.trim()) ?? [])));

/** Reads the stacks of V8, Firefox, Safari and Hermes, innermost frame first. */
export const parseStack = (stack: string | undefined): StackFrame[] => parseLines(stack?.split(SET_UP_LINE, 1)[0]);

/** For a query that Vue or Solid ran again by itself, the frames of the call that set it up. */
export const parseSetUp = (stack: string | undefined): StackFrame[] => parseLines(stack?.split(SET_UP_LINE, 2)[1]);

/** The app's own frames: those of the query's set-up, if it has one, or else the call's. Positions are in compiled code. */
export function appFramesOf(stack: string | undefined): StackFrame[] {
  const setUp = parseSetUp(stack).filter((frame) => !isLibraryFrame(frame));
  return setUp.length ? setUp : parseStack(stack).filter((frame) => !isLibraryFrame(frame));
}

export interface StackFrame {
  name: string;
  url: string;
  /** Both count from 1, as stacks do. */
  line: number;
  column: number;
}

const MAX_LINE_CHARS = 2000;

function parseFrame(text: string): StackFrame | undefined {
  const position = /:(\d+):(\d+)\)?$/.exec(text);
  if (!position) return undefined;
  const head = text.slice(0, position.index);
  const place = { line: Number(position[1]), column: Number(position[2]) };
  if (head.startsWith('at ')) {
    const open = text.endsWith(')') ? head.indexOf(' (') : -1;
    const name = open < 0 ? '' : head.slice(3, open).replace(/^(async |new |Object\.|Module\.)+| \[as .*$/g, '');
    return { name, url: open < 0 ? head.slice(3).replace(/^async /, '') : head.slice(open + 2), ...place };
  }
  const at = head.indexOf('@');
  // Firefox puts the kind of asynchrony before a star.
  return at < 0 ? undefined : { name: head.slice(0, at).replace(/^.*\*/, ''), url: head.slice(at + 1), ...place };
}

/** Reads V8's and Firefox's stacks, innermost frame first. */
export function parseStack(stack: string | undefined): StackFrame[] {
  return (stack ?? '')
    .split('\n', 100)
    .flatMap((line) => (line.length > MAX_LINE_CHARS ? [] : (parseFrame(line.trim()) ?? [])));
}

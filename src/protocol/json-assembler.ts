const [QUOTE, COMMA, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [34, 44, 92, 91, 93, 123, 125];
const SPACE = 32;

/** About a millisecond of `JSON.parse`. */
export const PIECE_CHARS = 64_000;

/** The key under which a piece carries on an object that an earlier piece began. */
const CARRIED = '\0carried';

type Container = unknown[] | Record<string, unknown>;

interface Level {
  isList: boolean;
  /** Where the text of its key lies, if it stands in an object. */
  keyStart: number;
  keyEnd: number;
}

export class TooDeepError extends Error {}

/**
 * Parses JSON a piece at a time, so that a long text can be read between frames, and given up half way.
 * It cuts at a comma, closes the open brackets, and leaves the parsing and the checking of each piece to `JSON.parse`.
 */
export class JsonAssembler {
  /** The value so far. */
  root: unknown;

  private readonly levels: Level[] = [];
  /** The containers that the last cut left open, outermost first. */
  private open: Container[] = [];
  private pending = '';
  /** How much text came before `pending`. */
  private offset = 0;
  private isInString = false;
  /** Set when a piece ends in a backslash. */
  private skip = 0;
  private stringStart = 0;
  private stringEnd = 0;

  constructor(private readonly maxDepth: number) {}

  /** Whether the text so far stops inside a value. */
  get isUnfinished(): boolean {
    return this.isInString || this.levels.length > 0;
  }

  /** Throws a `SyntaxError` or a `TooDeepError`. */
  push(text: string): void {
    const { levels } = this;
    const base = this.offset + this.pending.length;
    let taken = 0;
    let index = this.skip;
    for (; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (this.isInString) {
        if (code === BACKSLASH) index++;
        else if (code === QUOTE) {
          this.isInString = false;
          this.stringEnd = base + index + 1;
        }
      } else if (code === QUOTE) {
        this.isInString = true;
        this.stringStart = base + index;
      } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
        const level = { isList: code === OPEN_LIST, keyStart: this.stringStart, keyEnd: this.stringEnd };
        if (levels.push(level) > this.maxDepth) throw new TooDeepError();
      } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) levels.pop();
      else if (code === COMMA && base + index - this.offset >= PIECE_CHARS && followsValue(text, index)) {
        if (!levels.length) throw new SyntaxError(`Unexpected comma at position ${base + index}`);
        this.pending += text.slice(taken, index);
        taken = index;
        this.parsePending(levels);
      }
    }
    this.skip = index - text.length;
    this.pending += text.slice(taken);
  }

  finish(): unknown {
    this.parsePending([]);
    return this.root;
  }

  private parsePending(levels: readonly Level[]): void {
    const { open, pending, offset } = this;
    const start = open.map((container) => (Array.isArray(container) ? '[' : `{${JSON.stringify(CARRIED)}:`));
    const lead = open.length ? `${start.join('')}0` : '';
    const end = levels.map(({ isList }) => (isList ? ']' : '}')).reverse();
    let piece: unknown;
    try {
      piece = JSON.parse(lead + pending + end.join(''));
    } catch (error) {
      if (!offset) throw error;
      // The engine counts from the start of the piece.
      const at = Number(/position (\d+)/.exec((error as Error).message)?.[1] ?? lead.length);
      throw new SyntaxError(`Bad JSON at or after position ${at - lead.length + offset}`);
    }
    if (!open.length) this.root = piece;
    for (const container of open) piece = extend(container, piece as Container);

    let inner = this.root as Container;
    this.open = levels.map(({ keyStart, keyEnd }, depth) => {
      if (!depth) return inner;
      if (Array.isArray(inner)) inner = inner.at(-1) as Container;
      else if (keyStart < offset) inner = open[depth] as Container;
      else inner = inner[JSON.parse(pending.slice(keyStart - offset, keyEnd - offset))] as Container;
      return inner;
    });
    this.offset += pending.length;
    this.pending = '';
  }
}

/** A cut after an opening bracket would let `[,1]` pass. */
function followsValue(text: string, comma: number): boolean {
  let index = comma - 1;
  while (text.charCodeAt(index) <= SPACE) index--;
  const code = text.charCodeAt(index);
  return index >= 0 && code !== OPEN_LIST && code !== OPEN_OBJECT;
}

/** Adds a piece's members to the container that it carries on. Returns what carries on the next one in. */
function extend(container: Container, piece: Container): unknown {
  if (Array.isArray(container)) {
    const items = piece as unknown[];
    for (let index = 1; index < items.length; index++) container.push(items[index]);
    return items[0];
  }
  for (const [key, value] of Object.entries(piece)) {
    // Plain assignment would take `__proto__` for the prototype.
    if (key !== CARRIED)
      Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
  }
  return (piece as Record<string, unknown>)[CARRIED];
}

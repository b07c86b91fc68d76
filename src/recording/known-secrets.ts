import { MASKED } from '../protocol/mask';

/** A shorter secret is masked under its own name, but would match too much ordinary text elsewhere. */
const MIN_CHARS = 6;
const MAX_CHARS = 4096;
/** What an app sends when it has no credential. */
const NOT_SECRET = /^(?:\w+ )?(?:undefined|null|\[masked]|\[object Object])?$|^bearer$/i;

const HASH_BITS = 3 * MIN_CHARS;
/** Each character shifts an earlier one out, so that this covers the last `MIN_CHARS` of them. */
const roll = (hash: number, code: number): number =>
  ((hash << 3) ^ (code & 7) ^ ((code >> 3) & 7)) & (2 ** HASH_BITS - 1);

const isDigit = (char: string | undefined): boolean => !!char && char >= '0' && char <= '9';

/** The values that were masked somewhere, to be found wherever else they turn up, in one pass however many they are. */
export class KnownSecrets {
  private readonly secrets = new Set<string>();
  /** By the hash of a secret's start, the lengths to try there, longest first. */
  private readonly lengths: (number[] | undefined)[] = new Array(2 ** HASH_BITS);

  get size(): number {
    return this.secrets.size;
  }

  /** An error message may quote a token without its scheme, or one cookie out of several. */
  add(text: string): void {
    const cookies = [...text.matchAll(/=([^;\s]{12,})/g)].map((match) => match[1]);
    for (const part of [text, /^\w+ (\S+)$/.exec(text)?.[1], ...cookies]) {
      if (!part || part.length < MIN_CHARS || part.length > MAX_CHARS || NOT_SECRET.test(part)) continue;
      this.secrets.add(part);
      let hash = 0;
      for (let index = 0; index < MIN_CHARS; index++) hash = roll(hash, part.charCodeAt(index));
      const known = this.lengths[hash] ?? [];
      if (!known.includes(part.length)) this.lengths[hash] = [...known, part.length].sort((a, b) => b - a);
    }
  }

  mask(text: string): string {
    let masked = '';
    let done = 0;
    let hash = 0;
    for (let index = 0; index < text.length; index++) {
      hash = roll(hash, text.charCodeAt(index));
      const start = index + 1 - MIN_CHARS;
      const length = start >= done && this.lengths[hash]?.find((tried) => this.isAt(text, start, tried));
      if (!length) continue;
      masked += text.slice(done, start) + MASKED;
      done = start + length;
    }
    return done ? masked + text.slice(done) : text;
  }

  private isAt(text: string, start: number, length: number): boolean {
    const part = text.slice(start, start + length);
    if (!this.secrets.has(part)) return false;
    // A one-time code is not in every longer number that has its digits.
    return !/^\d+$/.test(part) || !(isDigit(text[start - 1]) || isDigit(text[start + length]));
  }
}

import { shellWord } from './printable';

export interface MaskedNames {
  redact?: readonly string[];
  keep?: readonly string[];
}

/** A file's name for a command line. One that cannot be shown safely is left for the reader to fill in. */
export const fileWord = (path: string): string =>
  (path !== '-' && shellWord(path.startsWith('-') ? `./${path}` : path)) || 'FILE';

/** The command to suggest. It repeats the user's masking, so that following it shows no more than this report did. */
export function reportCommand(source: string, { redact = [], keep = [] }: MaskedNames = {}): string {
  const flags = (flag: string, names: readonly string[]): string[] =>
    names.length ? [`--${flag}=${shellWord(names.join()) ?? 'NAMES'}`] : [];
  return ['npx urql-lens report', source, ...flags('redact', redact), ...flags('keep', keep)].join(' ');
}

import { hidesAt } from '../../protocol/credentials';
import { classNameOf, isRecord, Placeholder } from '../../protocol/decode-value';
import type { EpochMs } from '../../protocol/events';
import { createMasker, type IsSecret, type Path, pairedName } from '../../protocol/mask';

export const HIDDEN = '••••••';

export function formatDuration(ms: number): string {
  const size = Math.abs(ms);
  if (size < 10) return `${Number(ms.toFixed(1))} ms`;
  if (size < 999.5) return `${Math.round(ms)} ms`;
  if (size < 59_950) return `${Number((ms / 1000).toFixed(size < 10_000 ? 2 : 1))} s`;
  const seconds = Math.round(ms / 1000);
  return `${Math.trunc(seconds / 60)} min ${Math.abs(seconds % 60)} s`;
}

export function formatClock(at: EpochMs): string {
  const date = new Date(at);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, '0')}`;
}

export function formatSize(chars: number): string {
  if (chars < 1000) return `${chars} B`;
  return chars < 1e6 ? `${(chars / 1e3).toFixed(1)} kB` : `${(chars / 1e6).toFixed(1)} MB`;
}

export const isContainer = (value: unknown): value is object =>
  Array.isArray(value) || isRecord(value) || value instanceof Map || value instanceof Set;

export function formatLeaf(value: unknown, maxChars: number): string {
  if (typeof value === 'string')
    return JSON.stringify(value.length > maxChars ? `${value.slice(0, maxChars)}…` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof Date) return `Date ${Number.isNaN(value.getTime()) ? '(invalid)' : value.toISOString()}`;
  if (value instanceof Placeholder) {
    const { text } = value;
    // What a cut says about itself comes last.
    return `[${text.length > maxChars ? `${text.slice(0, maxChars / 4)}…${text.slice(-40)}` : text}]`;
  }
  return Object.is(value, -0) ? '-0' : String(value);
}

/** A credential that starts within a preview ends within this many characters more. */
const LOOK_AHEAD_CHARS = 5000;

/** A value that holds no others, without its secrets. They are taken out first, since a cut would spoil their shape. */
export function disguiseLeaf(value: unknown, isSecret: IsSecret, path: Path, maxChars: number): string {
  if (hidesAt(isSecret, path, value)) return HIDDEN;
  const text = value instanceof Placeholder ? value.text : value;
  if (typeof text !== 'string' || !isSecret.scan) return formatLeaf(value, maxChars);
  const start = text.slice(0, maxChars + LOOK_AHEAD_CHARS);
  const masked = createMasker(isSecret, undefined, path).text(start);
  return formatLeaf(masked === start ? value : masked, maxChars);
}

/** The path of a member of an object or a list. */
export function pathTo(path: Path, container: object, key: string | number): Path {
  const paired = pairedName(container, key);
  return [...path, ...(paired ? [paired] : []), ...(typeof key === 'string' ? [key] : [])];
}

/** One line that gives the gist of a value, without its secrets. `path` has the names that it stands under. */
export function previewValue(
  value: unknown,
  isSecret: IsSecret,
  maxChars: number = 80,
  depth: number = 2,
  path: Path = [],
): string {
  if (!isContainer(value)) return disguiseLeaf(value, isSecret, path, maxChars);
  if (value instanceof Map || value instanceof Set) return `${value instanceof Map ? 'Map' : 'Set'}(${value.size})`;
  const isList = Array.isArray(value);
  const { __typename } = value as Record<string, unknown>;
  const label = classNameOf(value) ?? (typeof __typename === 'string' ? __typename.slice(0, maxChars) : '');
  if (!depth) return isList ? `Array(${value.length})` : label || '{…}';
  let text = '';
  for (const [name, item] of isList ? value.entries() : Object.entries(value)) {
    if (name === '__typename') continue;
    if (text) text += ', ';
    if (text.length >= maxChars) {
      text += '…';
      break;
    }
    const shown = previewValue(item, isSecret, maxChars / 2, depth - 1, pathTo(path, value, name));
    text += isList ? shown : `${name}: ${shown}`;
  }
  return isList ? `[${text}]` : `${label && `${label} `}{${text}}`;
}

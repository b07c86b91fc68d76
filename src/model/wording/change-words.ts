import type { Change } from '../diff';
import { code } from './quotes';
import type { Sentence } from './sentence';

const MAX_NAMED = 2;

const WORDS: Record<Change['type'], string> = {
  added: ' was added',
  removed: ' was removed',
  changed: ' has another value',
  reordered: ' is in another order',
};

/** Says where two results differ. The keys of list items are the app's values, so they are left out. */
export function describeChanges(changes: readonly Change[]): Sentence {
  const places = new Map(changes.map(({ type, path }) => [path.replace(/\[.*?\](?=\.|\[|$)/g, '[…]') || 'data', type]));
  const named = [...places]
    .slice(0, MAX_NAMED)
    .flatMap(([path, type], index) => [...(index ? [', and '] : []), code(path.slice(0, 120)), WORDS[type]]);
  return places.size > MAX_NAMED ? [...named, ', and more'] : named;
}

const ROOT_TYPE = /^(Query|Mutation|Subscription)(Root|Type)?$|^(query|mutation|subscription)_root$/;

export const isRootType = (typename: string): boolean => ROOT_TYPE.test(typename);

const wordsOf = (name: string): string[] =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .split('_')
    .filter(Boolean);

const IRREGULAR_PLURALS = new Map([
  ['person', 'people'],
  ['child', 'children'],
]);

const isFormOf = (word: string | undefined, noun: string): boolean =>
  [noun, `${noun}s`, `${noun}es`, noun.replace(/y$/, 'ies'), IRREGULAR_PLURALS.get(noun) ?? noun].includes(word ?? '');

function endsWithType(words: string[], typename: string): boolean {
  const nouns = wordsOf(typename);
  const tail = words.slice(-nouns.length);
  return nouns.every((noun, index) => isFormOf(tail[index], noun));
}

/** Whether a field reads as a list of a type: `archivedTodos` and `todosByUser` do for `Todo`, `todoTags` does not. */
export function isNamedAfter(field: string, typename: string): boolean {
  const words = wordsOf(field);
  const qualifier = words.findIndex((word) => /^(by|for|of|in|with|connection|collection|page)$/.test(word));
  const head = qualifier > 0 ? words.slice(0, qualifier) : words;
  return endsWithType(head, typename) || (head.at(-1) === 'list' && endsWithType(head.slice(0, -1), typename));
}

export const firstWordOf = (name: string): string => wordsOf(name)[0] ?? '';
export const lastWordOf = (name: string): string => wordsOf(name).at(-1) ?? '';

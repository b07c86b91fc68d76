/** `findLastIndex`, which Hermes lacks. */
export function lastIndexWhere<Item>(items: readonly Item[], matches: (item: Item) => boolean): number {
  let index = items.length - 1;
  while (index >= 0 && !matches(items[index] as Item)) index--;
  return index;
}

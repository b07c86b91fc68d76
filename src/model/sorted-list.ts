/** With more newcomers than this, one merge is cheaper than a splice for each. */
const MAX_SPLICED = 32;

/** The index of the first item that does not come before what is sought. */
export function firstNotBefore<Item>(items: readonly Item[], isBefore: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A list that takes items in any order, and sorts only the newcomers when it is read. An item's place must not change. */
export class SortedList<Item> {
  /** The lowest index that has changed. A reader that derives something from the list may reset it. */
  changedFrom = 0;

  private readonly sorted: Item[] = [];
  private newcomers: Item[] = [];

  constructor(private readonly compare: (a: Item, b: Item) => number) {}

  get size(): number {
    return this.sorted.length + this.newcomers.length;
  }

  get items(): readonly Item[] {
    if (this.newcomers.length) this.takeInNewcomers();
    return this.sorted;
  }

  add(item: Item): void {
    this.newcomers.push(item);
  }

  indexOf(item: Item): number {
    const { items, compare } = this;
    const first = firstNotBefore(items, (other) => compare(other, item) < 0);
    for (let index = first; index < items.length && compare(items[index] as Item, item) === 0; index++) {
      if (items[index] === item) return index;
    }
    return -1;
  }

  remove(item: Item): void {
    const index = this.indexOf(item);
    if (index < 0) return;
    this.sorted.splice(index, 1);
    this.changedFrom = Math.min(this.changedFrom, index);
  }

  private takeInNewcomers(): void {
    const { sorted, compare } = this;
    const newcomers = this.newcomers.sort(compare);
    this.newcomers = [];
    const placeOf = (item: Item): number => firstNotBefore(sorted, (other) => compare(other, item) <= 0);
    const first = placeOf(newcomers[0] as Item);
    this.changedFrom = Math.min(this.changedFrom, first);
    if (newcomers.length <= MAX_SPLICED) {
      for (const item of newcomers) sorted.splice(placeOf(item), 0, item);
      return;
    }
    const later = sorted.splice(first);
    let next = 0;
    for (const item of newcomers) {
      while (next < later.length && compare(later[next] as Item, item) <= 0) sorted.push(later[next++] as Item);
      sorted.push(item);
    }
    while (next < later.length) sorted.push(later[next++] as Item);
  }
}

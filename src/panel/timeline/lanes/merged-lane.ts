import { isRefetch } from '../../../model/refetch';
import { SortedList } from '../../../model/sorted-list';
import type { Request, Run, Span } from '../../../model/types';
import type { Lane, ShapeMark, Spans } from './lane';
import { SHAPE_TYPES, type ShapeType } from './shapes';

/** Several lists as one in time order. The lists may grow, and may lose items near their ends. */
class Merged<Item> extends SortedList<Item> {
  private readonly copies = new Map<object, Item[]>();

  /** Takes in what has changed in one owner's list. */
  follow(owner: object, list: readonly Item[] = []): void {
    const copy = this.copies.get(owner) ?? [];
    while (copy.length && copy.at(-1) !== list[copy.length - 1]) this.remove(copy.pop() as Item);
    for (const item of list.slice(copy.length)) {
      copy.push(item);
      this.add(item);
    }
    if (copy.length) this.copies.set(owner, copy);
  }
}

const endOf = (span: Span): number => span.end ?? Number.POSITIVE_INFINITY;

class MergedSpans<Item extends Span> extends Merged<Item> {
  private readonly furthest: Item[] = [];
  private readonly index = { starts: [] as number[], ends: [] as number[], refetches: [0] };
  /** The earliest span with no end. It outlasts all after it, until it gets one. */
  private firstOpen: number | undefined;

  constructor() {
    super((a, b) => a.start - b.start);
  }

  get spans(): Spans<Item> {
    const { items, furthest, firstOpen } = this;
    let from = this.changedFrom;
    if (firstOpen !== undefined && (firstOpen >= from || items[firstOpen]?.end !== undefined)) {
      from = Math.min(from, firstOpen);
      this.firstOpen = undefined;
    }
    const { starts, ends, refetches } = this.index;
    from = Math.min(from, furthest.length);
    for (const list of [furthest, starts, ends]) list.length = from;
    refetches.length = from + 1;
    for (let index = from; index < items.length; index++) {
      const [span, before] = [items[index] as Item, furthest[index - 1]];
      furthest.push(before && endOf(before) >= endOf(span) ? before : span);
      starts.push(span.start);
      ends.push(endOf(furthest[index] as Item));
      refetches.push((refetches[index] as number) + Number(isRefetch(span.run)));
      if (span.end === undefined) this.firstOpen ??= index;
    }
    this.changedFrom = items.length;
    return { items, furthest, index: this.index };
  }
}

/** Lanes laid over each other, with the indexes that make a dense one quick to draw. */
export class MergedLane {
  private readonly runs = new Merged<Run>((a, b) => a.start - b.start || a.id - b.id);
  private readonly lifetimes = new MergedSpans<Span>();
  private readonly requests = new MergedSpans<Request>();
  private readonly failures = new MergedSpans<Request>();
  private readonly marks = new Map<ShapeType, Merged<ShapeMark>>();

  /** Call whenever the owner's lane has changed. With no lane, the owner leaves. */
  follow(owner: object, lane: Lane | undefined): void {
    this.runs.follow(owner, lane?.runs);
    this.lifetimes.follow(owner, lane?.lifetimes.items);
    this.requests.follow(owner, lane?.requests.items);
    this.failures.follow(owner, lane?.failures.items);
    for (const type of SHAPE_TYPES) {
      if (lane?.marks[type]?.length && !this.marks.has(type)) this.marks.set(type, new Merged((a, b) => a.at - b.at));
      this.marks.get(type)?.follow(owner, lane?.marks[type]);
    }
  }

  /** Sorts one list at each step, so that a long recording does not hold up the panel. */
  *read(): Generator<undefined, Lane> {
    const marks: Lane['marks'] = {};
    for (const [type, merged] of this.marks) {
      marks[type] = merged.items;
      yield;
    }
    const [runs, lifetimes] = [this.runs.items, this.lifetimes.spans];
    yield;
    return { runs, lifetimes, requests: this.requests.spans, failures: this.failures.spans, marks };
  }
}

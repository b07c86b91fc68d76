import { useVirtualizer, type VirtualItem } from '@tanstack/react-virtual';
import {
  type CSSProperties,
  type HTMLAttributes,
  type KeyboardEvent,
  type ReactNode,
  type RefObject,
  useEffectEvent,
  useId,
  useLayoutEffect,
  useRef,
} from 'react';
import { useSize } from './use-size';

export const ROW_HEIGHT = 21;

export type RowAttributes = HTMLAttributes<HTMLDivElement> & { [data: `data-${string}`]: string | number | undefined };

/** An array, or anything else that can give the few items in view. */
export type Items<Item> = Pick<readonly Item[], 'length' | 'at'>;

/** A row that has just been opened, and how many rows came out under it. */
export interface OpenedRow {
  index: number;
  count: number;
}

interface Props<Item> {
  label: string;
  items: Items<Item>;
  keyOf(item: Item): string | number;
  renderRow(item: Item, index: number): ReactNode;
  rowAttributes?(item: Item, index: number): RowAttributes;
  /** The index of the selected item, or -1. */
  selected: number;
  onSelect(item: Item, index: number): void;
  /** Called first. It prevents the default to keep the list from handling the key. */
  onKeyDown?(event: KeyboardEvent): void;
  /** The selection is scrolled into view whenever this changes. */
  revealKey?: unknown;
  /** Whenever this changes, as many of those rows as fit are scrolled into view. */
  opened?: OpenedRow;
  /** Keeps the end in view as items are added, for as long as the user leaves it there. */
  followsEnd?: boolean;
  /** Drawn over the rendered rows, which are `count` from index `first`. */
  overlay?(first: number, count: number): ReactNode;
  isTree?: boolean;
  /** A tree with columns. The rows' children must then be grid cells. */
  isTreeGrid?: boolean;
  isStriped?: boolean;
  rowHeight?: number;
  className?: string;
  style?: CSSProperties;
}

/** The virtualizer keeps the first functions that it is given. Made here, they do not keep the list's first items. */
function useRowsInView(scroller: RefObject<HTMLElement | null>, count: number, rowHeight: number): VirtualItem[] {
  const options = { count, getScrollElement: () => scroller.current, estimateSize: () => rowHeight, overscan: 6 };
  return useVirtualizer(options).getVirtualItems();
}

/** A list with one selection that renders only the rows in view. Focus stays on the list itself. */
export function VirtualList<Item>(props: Props<Item>): ReactNode {
  const {
    items,
    selected,
    onSelect,
    followsEnd,
    isTree,
    isTreeGrid,
    isStriped,
    revealKey,
    rowHeight = ROW_HEIGHT,
  } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const lastHeight = useRef(0);
  const followedTo = useRef(0);
  const rows = useRowsInView(scroller, items.length, rowHeight);
  const height = items.length * rowHeight;

  const scrollTo = (index: number): void => {
    const element = scroller.current;
    if (!element || index < 0) return;
    const top = index * rowHeight;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + rowHeight - element.clientHeight));
  };

  const reveal = useEffectEvent((_key: unknown) => scrollTo(selected));
  useLayoutEffect(() => reveal(revealKey), [revealKey]);

  // The details may open under the list, or the panel shrink, and cover a selection that was in view.
  const viewHeight = useSize(scroller).height;
  const lastViewHeight = useRef(0);
  const keepSelection = useEffectEvent((newHeight: number) => {
    const offset = selected * rowHeight - (scroller.current?.scrollTop ?? 0);
    if (newHeight > 0 && offset >= 0 && offset < lastViewHeight.current) scrollTo(selected);
    lastViewHeight.current = newHeight;
  });
  useLayoutEffect(() => keepSelection(viewHeight), [viewHeight]);

  const showOpened = useEffectEvent(({ index, count }: OpenedRow) => {
    scrollTo(index + count);
    scrollTo(index);
  });
  useLayoutEffect(() => props.opened && showOpened(props.opened), [props.opened]);

  useLayoutEffect(() => {
    const element = scroller.current;
    const before = lastHeight.current;
    lastHeight.current = height;
    if (!followsEnd) followedTo.current = -1;
    if (!element || !followsEnd || height <= before) return;
    const isAtEnd = element.scrollTop + element.clientHeight >= before - rowHeight / 2;
    // A banner or a resize can take the end out of view without the user having moved.
    if (!isAtEnd && element.scrollTop !== followedTo.current) return;
    element.scrollTop = height;
    followedTo.current = element.scrollTop;
  }, [height, followsEnd, rowHeight]);

  const onKeyDown = (event: KeyboardEvent): void => {
    props.onKeyDown?.(event);
    if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
    const page = Math.max(1, Math.floor((scroller.current?.clientHeight ?? 0) / rowHeight) - 1);
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -items.length, End: items.length }[
      event.key
    ];
    if (!step || !items.length) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(items.length - 1, selected + step));
    onSelect(items.at(index) as Item, index);
    scrollTo(index);
  };

  const listAttributes: RowAttributes = {
    role: isTreeGrid ? 'treegrid' : isTree ? 'tree' : 'listbox',
    'aria-rowcount': isTreeGrid ? items.length : undefined,
    tabIndex: 0,
    'aria-label': props.label,
    'aria-activedescendant': rows.some((row) => row.index === selected) ? `${id}-${selected}` : undefined,
    onKeyDown,
  };

  return (
    <div
      ref={scroller}
      className={`list ${isStriped ? 'striped' : ''} ${props.className ?? ''}`}
      style={props.style}
      {...listAttributes}
    >
      <div className="list-height" style={{ height }} />
      {rows.map(({ index }) => {
        const item = items.at(index) as Item;
        const { className = '', style, ...own } = props.rowAttributes?.(item, index) ?? {};
        const attributes: RowAttributes = {
          id: `${id}-${index}`,
          role: isTreeGrid ? 'row' : isTree ? 'treeitem' : 'option',
          'aria-selected': index === selected,
          'aria-rowindex': isTreeGrid ? index + 1 : undefined,
          ...(isTree || isTreeGrid ? {} : { 'aria-posinset': index + 1, 'aria-setsize': items.length }),
          onClick: () => onSelect(item, index),
          ...own,
        };
        return (
          <div
            key={props.keyOf(item)}
            className={`list-row ${isStriped && index % 2 ? 'odd' : ''} ${className}`}
            style={{ top: index * rowHeight, height: rowHeight, ...style }}
            {...attributes}
          >
            {props.renderRow(item, index)}
          </div>
        );
      })}
      {props.overlay?.(rows[0]?.index ?? 0, rows.length)}
    </div>
  );
}

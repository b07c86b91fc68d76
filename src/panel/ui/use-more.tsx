import { type ReactNode, useState } from 'react';

/** Gives the first items of a long list, and an "N more" button that adds `step` to them while any are left. */
export function useMore<Item>(items: readonly Item[], first: number, step: number = 200): [Item[], ReactNode] {
  const [count, setCount] = useState(first);
  const button = items.length > count && (
    <button type="button" className="link muted" onClick={() => setCount(count + step)}>
      {(items.length - count).toLocaleString('en-US')} more
    </button>
  );
  return [items.slice(0, count), button];
}

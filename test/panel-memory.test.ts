// @vitest-environment jsdom
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createElement, useRef } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Session } from '../src/model/session';
import { perSession } from '../src/panel/timeline/per-session';
import { useWheel } from '../src/panel/timeline/time/gestures';
import { VirtualList } from '../src/panel/ui/VirtualList';
import { markAt } from '../src/protocol/events';

// React's development build keeps the stack of each first render, and the panel ships the other one.
vi.hoisted(() => vi.stubEnv('NODE_ENV', 'production'));
vi.mock('react/jsx-dev-runtime', async () => ({ jsxDEV: (await import('react/jsx-runtime')).jsx }));

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

async function isAlive(reference) {
  // A target lives at least until the end of the task that made its reference.
  await new Promise((resolve) => setTimeout(resolve));
  collectGarbage();
  return reference.deref() !== undefined;
}

function Wheeled({ items }) {
  const element = useRef(null);
  useWheel(element, () => items.length);
  return createElement('div', { ref: element });
}

const List = ({ items }) =>
  createElement(VirtualList, { label: 'Rows', items, selected: -1, keyOf: String, renderRow: String, onSelect() {} });

test.each([
  ['a view that takes the wheel', Wheeled],
  ['a list', List],
])('%s lets go of the items that it first showed', async (_, component) => {
  // jsdom lays nothing out, and so has no such class.
  vi.stubGlobal(
    'ResizeObserver',
    class {
      observe() {}
      unobserve() {}
      disconnect() {}
    },
  );
  const root = createRoot(document.createElement('div'));
  onTestFinished(() => root.unmount());
  const show = (items) => {
    flushSync(() => root.render(createElement(component, { items })));
    return new WeakRef(items);
  };
  const [first, , , last] = [1, 2, 3, 4].map((item) => show([item]));
  expect([await isAlive(first), await isAlive(last)]).toEqual([false, true]);
});

test('what a view keeps for a session goes when the session trims, also while the view is closed', async () => {
  const session = new Session({ maxEvents: 10, maxChars: 1e9 });
  const add = (count) => {
    for (let at = 0; at < count; at++) session.add(markAt(at, { type: 'navigation', url: '/' }));
  };
  const keptFor = perSession(() => ({}));
  const kept = new WeakRef(keptFor(session));
  add(10);
  expect(await isAlive(kept)).toBe(true);
  expect(keptFor(session) === kept.deref()).toBe(true);
  add(1);
  expect(await isAlive(kept)).toBe(false);
});

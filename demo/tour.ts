import type { Page } from 'puppeteer-core';

export interface TourStep {
  title: string;
  run(page: Page): Promise<void>;
}

// On a timer, because a page that is out of sight gets no animation frames.
const POLL = { polling: 25 };

export const byId = (id: string): string => `[data-testid="${id}"]`;

/** Waits until the demo has rendered and has nothing in flight. */
export async function settled(page: Page): Promise<void> {
  await page.waitForFunction(
    (list) => document.querySelector(list) && !document.querySelector('[aria-busy="true"]'),
    POLL,
    byId('todos'),
  );
}

/** Clicks a control without waiting for what it starts. */
export async function click(page: Page, id: string): Promise<void> {
  await page.waitForFunction((selector) => document.querySelector(selector) !== null, POLL, byId(id));
  await page.click(byId(id));
}

/** Clicks a control of an idle demo, and waits until all that it set off is over. */
export async function press(page: Page, id: string): Promise<void> {
  await settled(page);
  await click(page, id);
  await settled(page);
}

export async function addTodo(page: Page, text: string): Promise<void> {
  await settled(page);
  await page.type(byId('new-todo'), text);
  await press(page, 'add-todo');
}

const pressing = (title: string, ...ids: string[]): TourStep => ({
  title,
  async run(page) {
    for (const id of ids) await press(page, id);
  },
});

/** Every behaviour of the demo once, without its deliberate mistakes. */
export const tour: TourStep[] = [
  pressing('Read the list from the cache', 'cache-hit'),
  { title: 'Add a todo, which refetches the list', run: (page) => addTodo(page, 'Read the timeline') },
  pressing('Tick a todo', 'toggle-2'),
  pressing(
    'Try each request policy',
    'policy-cache-only',
    'policy-cache-first',
    'policy-cache-and-network',
    'policy-network-only',
  ),
  pressing('Subscribe', 'subscription'),
  pressing('Fail in three ways', 'graphql-error', 'partial-data', 'network-error'),
  pressing('Retry', 'retry'),
  pressing('Abort a request', 'abort'),
  pressing('Defer and stream', 'defer', 'stream'),
  pressing('Dispatch a custom event', 'custom-event'),
  pressing('Send an anonymous query', 'anonymous'),
  pressing('Log in', 'login'),
  pressing('Switch to Graphcache', 'cache-graphcache'),
  pressing('Update optimistically', 'toggle-3'),
  pressing('Miss on one field', 'field-miss'),
];

export async function runTour(page: Page, onStep?: (step: TourStep) => void): Promise<void> {
  for (const step of tour) {
    onStep?.(step);
    await step.run(page);
  }
}

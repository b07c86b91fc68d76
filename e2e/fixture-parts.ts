import type { Page } from 'puppeteer-core';
import type { Panel } from '../harness/panel.ts';
import { exportRecording, STATUS } from '../harness/timeline-parts.ts';
import { until } from '../harness/until.ts';
import { type Analysis, analyze } from '../src/recording/index.ts';
import type { Suite } from './suite.ts';

export const BINDINGS = ['react', 'suspense', 'preact', 'vue', 'svelte', 'solid'];

/** Loads a page, with the server as good as new. */
export function visit({ demo }: Suite, page: Page, path: string): Promise<unknown> {
  demo.reset();
  return page.goto(new URL(path, demo.url).href);
}

/** Uses a binding's app: steps through two todos, adds one, and waits for the subscription's last tick. */
export async function exercise(page: Page): Promise<void> {
  const shows = (text: string): Promise<unknown> =>
    until(
      () => page.evaluate((text) => document.querySelector('output')?.textContent.includes(text), text),
      `the app to show "${text}"`,
    );
  const press = (name: string): Promise<void> =>
    page.$eval(`button[name="${name}"]`, (button) => (button as HTMLElement).click());
  await shows('3 todos');
  await press('add');
  await shows('4 todos');
  await press('next');
  await shows('Open the urql panel');
  await press('next');
  await shows('tick 3, Add a todo');
}

/** What the panel holds, once it has counted every request that the server got. */
export async function recordedIn(panel: Panel, { demo }: Suite): Promise<Analysis> {
  const isLevel = async (): Promise<boolean> => (await panel.text(STATUS)).includes(` ${demo.requestCount()} request`);
  await panel.until(isLevel, `${demo.requestCount()} requests`);
  return analyze((await exportRecording(panel)).text);
}

/** One line for each run that went to the server. */
export const requestLines = ({ runs }: Analysis): string[] =>
  runs
    .filter((run) => run.requests)
    .map(({ name, variables, cause, state }) => `${name} ${JSON.stringify(variables)} ${cause.type} ${state}`)
    .sort();

export const EXERCISED = [
  'AddTodo {} app data',
  'OnTick {} app data',
  'Todo {"id":1} app data',
  'Todo {"id":2} app data',
  'Todos {} app data',
  'Todos {} invalidation data',
];

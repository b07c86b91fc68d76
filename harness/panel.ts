import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import axe from 'axe-core';
import type { DevtoolsDriver, Input, Point, Size, Theme } from './drivers/driver.ts';
import { callSource, readResult } from './drivers/source.ts';
import { locate, type Target } from './locate.ts';
import { type Truthy, until } from './until.ts';

export const SIZES = {
  bottom: { width: 1200, height: 250 },
  side: { width: 420, height: 800 },
  large: { width: 1200, height: 600 },
} satisfies Record<string, Size>;

interface PointerOptions {
  /** From the element's top left corner. Default: its middle. */
  at?: Point;
  modifiers?: ('Shift' | 'Control' | 'Alt' | 'Meta')[];
}

export interface Violation {
  id: string;
  impact: string;
  help: string;
  nodes: string[];
}

const holding = (keys: string[] = [], steps: Input[] = []): Input[] => [
  ...keys.map((key): Input => ({ type: 'keyDown', key })),
  ...steps,
  ...keys.toReversed().map((key): Input => ({ type: 'keyUp', key })),
];

/** The extension's panel in one tab's real DevTools. Input is real, and each action waits for its target. */
export class Panel {
  isClosed = false;

  constructor(
    private readonly driver: DevtoolsDriver,
    private readonly downloadDir: string,
  ) {}

  /** Runs a function in the panel. It cannot see the test's variables; arguments and result are JSON. */
  async evaluate<A extends unknown[], R>(fn: (...args: A) => R, ...args: A): Promise<Awaited<R>> {
    return readResult<R>(await this.driver.evaluate(callSource(fn as () => unknown, args)));
  }

  /** The visible text of every match, as it is now. */
  texts(selector: string): Promise<string[]> {
    return this.evaluate(
      (selector) =>
        [...document.querySelectorAll<HTMLElement>(selector)].map((one) => one.innerText ?? one.textContent),
      selector,
    );
  }

  /** The visible text of the first match, or '' if there is none. */
  async text(selector = 'body'): Promise<string> {
    return (await this.texts(selector))[0] ?? '';
  }

  count(selector: string): Promise<number> {
    return this.evaluate((selector) => document.querySelectorAll(selector).length, selector);
  }

  /** Waits until a selector matches, or until a function run in the panel gives a truthy value. */
  waitFor(selector: string): Promise<number>;
  waitFor<A extends unknown[], R>(fn: (...args: A) => R, ...args: A): Promise<Truthy<Awaited<R>>>;
  waitFor(condition: string | ((...args: unknown[]) => unknown), ...args: unknown[]): Promise<unknown> {
    const check = () => (typeof condition === 'string' ? this.count(condition) : this.evaluate(condition, ...args));
    return this.until(check, `${condition}`);
  }

  /** Waits until some match of the selector shows the text, and returns all of that element's text. */
  waitForText(expected: string | RegExp, selector = 'body'): Promise<string> {
    const shows = (text: string): boolean =>
      typeof expected === 'string' ? text.includes(expected) : expected.test(text);
    return this.until(async () => (await this.texts(selector)).find(shows), `"${expected}" in ${selector}`);
  }

  async waitForGone(selector: string): Promise<void> {
    await this.until(async () => (await this.count(selector)) === 0, `${selector} to go`);
  }

  /** Polls a check that runs in the test. A failure shows the panel's text. */
  async until<T>(check: () => T | Promise<T>, what: string): Promise<Truthy<T>> {
    try {
      return await until(check, what);
    } catch (error) {
      const text = await this.text().catch(() => '(it cannot be read)');
      throw new Error(`${(error as Error).message}\n\nThe panel shows:\n${text.slice(0, 4000)}`, { cause: error });
    }
  }

  async click(
    target: Target,
    options: PointerOptions & { button?: 'left' | 'right'; count?: number } = {},
  ): Promise<void> {
    const { button = 'left', count = 1 } = options;
    const steps: Input[] = [{ type: 'move', ...(await this.pointAt(target, options.at)) }];
    for (let clickCount = 1; clickCount <= count; clickCount++) {
      steps.push({ type: 'down', button, clickCount }, { type: 'up', button, clickCount });
    }
    await this.driver.input(holding(options.modifiers, steps));
  }

  /** Clicks the innermost element that shows the text. An exact match wins over a partial one. */
  clickText(text: string, selector?: string): Promise<void> {
    return this.click({ text, selector });
  }

  async hover(target: Target, { at }: Pick<PointerOptions, 'at'> = {}): Promise<void> {
    await this.driver.input([{ type: 'move', ...(await this.pointAt(target, at)) }]);
  }

  /** Presses in the target, moves by a distance in a few steps, and lets go. */
  async drag(target: Target, { at, by, modifiers }: PointerOptions & { by: Point }): Promise<void> {
    const { x, y } = await this.pointAt(target, at);
    const move = (share: number): Input => ({ type: 'move', x: x + by.x * share, y: y + by.y * share });
    const press = { button: 'left', clickCount: 1 } as const;
    const steps: Input[] = [
      move(0),
      { type: 'down', ...press },
      ...[0.25, 0.5, 0.75, 1].map(move),
      { type: 'up', ...press },
    ];
    await this.driver.input(holding(modifiers, steps));
  }

  async wheel(target: Target, options: PointerOptions & { deltaX?: number; deltaY?: number }): Promise<void> {
    const { at, modifiers, deltaX = 0, deltaY = 0 } = options;
    const point = await this.pointAt(target, at);
    await this.driver.input(
      holding(modifiers, [
        { type: 'move', ...point },
        { type: 'wheel', ...point, deltaX, deltaY },
      ]),
    );
  }

  /** Types into whatever has the focus. */
  type(text: string): Promise<void> {
    return this.driver.input([...text].flatMap((key) => holding([key === '\n' ? 'Enter' : key])));
  }

  /** Clicks a field and replaces its text by typing. */
  async fill(target: Target, text: string): Promise<void> {
    await this.click(target);
    await this.press('Mod+a', 'Backspace');
    await this.type(text);
  }

  /** Presses chords in turn, such as `ArrowDown`, `Space` or `Shift+Tab`. `Mod` is Command on macOS, else Control. */
  press(...chords: string[]): Promise<void> {
    const aliases: Record<string, string> = { Mod: process.platform === 'darwin' ? 'Meta' : 'Control', Space: ' ' };
    return this.driver.input(
      chords.flatMap((chord) => holding(chord.split(/\+(?=.)/).map((key) => aliases[key] ?? key))),
    );
  }

  /** Chooses a file in an `<input type="file">`, which may be hidden. */
  async upload(selector: string, path: string): Promise<void> {
    await this.waitFor(selector);
    await this.driver.setFiles(selector, [resolve(path)]);
  }

  /** Gives the file that the action makes the browser save. It is kept until the next download. */
  async download(action: () => Promise<unknown>): Promise<{ name: string; path: string; text: string }> {
    for (const name of await readdir(this.downloadDir)) await rm(join(this.downloadDir, name));
    await action();
    return this.until(async () => {
      const [name, ...others] = await readdir(this.downloadDir);
      // Both browsers write to a temporary name, and Firefox holds the final one with an empty file.
      if (!name || others.length > 0 || /^\.|\.(crdownload|part)$/.test(name)) return;
      const path = join(this.downloadDir, name);
      const text = await readFile(path, 'utf8').catch(() => '');
      return text && { name, path, text };
    }, 'a download');
  }

  /** The serious and critical violations that axe-core finds. */
  async axe(): Promise<Violation[]> {
    // The extension's content security policy forbids script tags and eval, so the library is the evaluated text.
    await this.driver.evaluate(`(function () { if (!window.axe) { ${axe.source}\n} return ''; }).call(window)`);
    const violations = await this.evaluate(async () => {
      const results = await (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ['violations'] });
      return results.violations.map(({ id, impact, help, nodes }) => ({
        id,
        impact: impact ?? '',
        help,
        nodes: nodes.map((node) => `${node.html}\n${node.failureSummary}`),
      }));
    });
    return violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  }

  /** Resizes DevTools so that the panel itself has this size. */
  async setSize({ width, height }: Size): Promise<void> {
    await this.until(async () => {
      await this.painted();
      const now = await this.evaluate(() => ({ width: innerWidth, height: innerHeight }));
      if (now.width === width && now.height === height) return true;
      await this.driver.resizeBy({ width: width - now.width, height: height - now.height });
      await this.waitFor((now) => innerWidth !== now.width || innerHeight !== now.height, now);
    }, `the panel to be ${width}×${height}`);
  }

  /** Changes the theme in DevTools' own settings. It holds for the whole browser. */
  setTheme(theme: Theme): Promise<void> {
    return this.driver.setTheme(theme);
  }

  /** Switches DevTools to its console, leaving the panel loaded. */
  hide(): Promise<void> {
    return this.driver.select('console');
  }

  show(): Promise<void> {
    return this.driver.select('panel');
  }

  /** Saves a PNG of DevTools. */
  async screenshot(path: string): Promise<void> {
    await this.painted();
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, await this.driver.screenshot());
  }

  /** Loads the panel anew in the same DevTools. It keeps nothing but its stored settings. */
  async reload(): Promise<void> {
    await this.show();
    await this.evaluate(() => {
      document.body.dataset.unloading = '';
      setTimeout(() => location.reload());
    });
    // Between the two documents there is none to ask.
    const isLoaded = (): Promise<number> => this.count('body:not([data-unloading]) .app').catch(() => 0);
    await this.until(isLoaded, 'the panel to load again');
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.driver.close();
  }

  private async painted(): Promise<void> {
    await this.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }

  /** Waits until the target can be hit and has stopped moving. */
  private async pointAt(target: Target, at?: Point): Promise<Point> {
    let last: Point | string = 'it was not looked for';
    const isSteady = async (): Promise<Point | undefined> => {
      const before = last;
      last = await this.evaluate(locate, target, at);
      return typeof last !== 'string' && JSON.stringify(last) === JSON.stringify(before) ? last : undefined;
    };
    return this.until(isSteady, JSON.stringify(target)).catch((error: Error) => {
      throw new Error(`Cannot aim: ${typeof last === 'string' ? last : 'it keeps moving'}. ${error.message}`);
    });
  }
}

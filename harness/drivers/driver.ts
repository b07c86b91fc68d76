import type { Browser, Page } from 'puppeteer-core';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export type Theme = 'light' | 'dark';

/** One piece of real input. Points are in the panel's viewport; keys are `KeyboardEvent.key` names. */
export type Input =
  | ({ type: 'move' } & Point)
  | { type: 'down' | 'up'; button: 'left' | 'right'; clickCount: number }
  | ({ type: 'wheel'; deltaX: number; deltaY: number } & Point)
  | { type: 'keyDown' | 'keyUp'; key: string };

/** One tab's open DevTools, showing the extension's panel. `Panel` builds everything else from this. */
export interface DevtoolsDriver {
  /** Evaluates an expression in the panel, awaiting it. It must give a string. */
  evaluate(expression: string): Promise<string>;
  input(steps: Input[]): Promise<void>;
  setFiles(selector: string, paths: string[]): Promise<void>;
  /** Grows or shrinks DevTools by this much. */
  resizeBy(change: Size): Promise<void>;
  setTheme(theme: Theme): Promise<void>;
  /** Selects the extension's panel, or the browser's own console to hide it. */
  select(tool: 'panel' | 'console'): Promise<void>;
  /** A PNG of DevTools, its own toolbar included. */
  screenshot(): Promise<Uint8Array>;
  close(): Promise<void>;
}

/** A running browser with the extension installed. */
export interface BrowserDriver {
  browser: Browser;
  openDevtools(page: Page): Promise<DevtoolsDriver>;
  /** Empties the extension's `storage.local`. */
  clearStorage(): Promise<void>;
  stopBackground(): Promise<void>;
  reloadExtension(): Promise<void>;
}

export interface LaunchOptions {
  extensionDir: string;
  downloadDir: string;
  headless: boolean;
  /** For benchmarks. Firefox then does not round a page's clock. */
  isForTiming: boolean;
}

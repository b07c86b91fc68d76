import browser from 'webextension-polyfill';
import type { Theme } from '../panel/host/host';

interface ChromiumPanels {
  setThemeChangeHandler?(handler: (name: string) => void): void;
}

/** Firefox announces a change with an event, and Chromium through a handler. */
export function followTheme(onTheme: (theme: Theme) => void): void {
  const { panels } = browser.devtools;
  const apply = (name: string): void => onTheme(name === 'dark' ? 'dark' : 'light');
  apply(panels.themeName);
  panels.onThemeChanged?.addListener(apply);
  (panels as ChromiumPanels).setThemeChangeHandler?.(apply);
}

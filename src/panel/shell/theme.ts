import browser from 'webextension-polyfill';
import { create } from 'zustand';

export type Theme = 'light' | 'dark';

/** For what draws with the theme's colours outside CSS. */
export const useTheme = create<{ theme: Theme }>(() => ({ theme: 'light' }));

interface ChromiumPanels {
  setThemeChangeHandler?(handler: (name: string) => void): void;
}

export function followTheme(): void {
  const { panels } = browser.devtools;
  const { dataset } = document.documentElement;
  const apply = (name: string): void => {
    dataset.theme = name === 'dark' ? 'dark' : 'light';
    useTheme.setState({ theme: dataset.theme as Theme });
  };
  dataset.host = location.protocol === 'moz-extension:' ? 'firefox' : 'chrome';
  apply(panels.themeName);
  panels.onThemeChanged?.addListener(apply);
  (panels as ChromiumPanels).setThemeChangeHandler?.(apply);
}

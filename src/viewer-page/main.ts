import { startPanel } from '../panel/shell/start';
import { connectToViewer } from './connect';

const STORAGE_PREFIX = 'urql-lens:';

/** A damaged value must not take the other settings with it. */
function readStored(key: string): [string, unknown][] {
  const text = localStorage.getItem(STORAGE_PREFIX + key);
  try {
    return text === null ? [] : [[key, JSON.parse(text)]];
  } catch {
    return [];
  }
}

const viewer = { connectLine: 'connectViewer();' };

// The address of a restarted viewer differs only in its fragment, and so would not load the page again.
window.addEventListener('hashchange', () => location.reload());

startPanel({
  look: navigator.userAgent.includes('Firefox/') ? 'firefox' : 'chrome',
  storage: {
    get: async (keys) => Object.fromEntries(keys.flatMap(readStored)),
    async set(values) {
      for (const [key, value] of Object.entries(values))
        localStorage.setItem(STORAGE_PREFIX + key, JSON.stringify(value));
    },
  },
  connect: (listener) => connectToViewer(listener, ({ connectLine }) => Object.assign(viewer, { connectLine })),
  followTheme(onTheme) {
    const dark = matchMedia('(prefers-color-scheme: dark)');
    const apply = (): void => onTheme(dark.matches ? 'dark' : 'light');
    dark.addEventListener('change', apply);
    apply();
  },
  viewer,
});

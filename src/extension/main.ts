import browser from 'webextension-polyfill';
import { startPanel } from '../panel/shell/start';
import { connectToTab } from './connect-to-tab';
import { detection } from './detection';
import { openSource } from './open-source';
import { followTheme } from './theme';

startPanel({
  look: location.protocol === 'moz-extension:' ? 'firefox' : 'chrome',
  // Async, so that a browser without `storage` rejects instead of throwing.
  storage: {
    get: async (keys) => browser.storage.local.get(keys),
    set: async (values) => browser.storage.local.set(values),
  },
  connect: connectToTab,
  followTheme,
  openSource,
  reloadPage: () => browser.devtools.inspectedWindow.reload(),
  detection,
});

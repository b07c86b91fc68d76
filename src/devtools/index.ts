// The callback form, because Chromium's devtools API has not always returned promises.
declare const chrome: {
  devtools: { panels: { create(title: string, icon: string, page: string, onCreated: () => void): void } };
};

const PATIENCE_MS = 5000;
const SECOND_TRY = '?again';

// On a busy machine Chromium can lose this page's channel to DevTools, and then answers nothing. Loading it anew mends that.
const secondTry = setTimeout(() => location.search === SECOND_TRY || location.replace(SECOND_TRY), PATIENCE_MS);

chrome.devtools.panels.create('urql', '/icons/icon-32.png', '/src/extension/panel.html', () => clearTimeout(secondTry));

export {};

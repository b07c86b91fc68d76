interface Panel {
  onShown: { addListener(listener: (panelWindow: Window) => void): void };
  onHidden: { addListener(listener: () => void): void };
}

// The callback form, because Chromium's devtools API has not always returned promises.
declare const chrome: {
  devtools: { panels: { create(title: string, icon: string, page: string, onCreated: (panel: Panel) => void): void } };
};

const PATIENCE_MS = 5000;
const SECOND_TRY = '?again';

// On a busy machine Chromium can lose this page's channel to DevTools, and then answers nothing. Loading it anew mends that.
const secondTry = setTimeout(() => location.search === SECOND_TRY || location.replace(SECOND_TRY), PATIENCE_MS);

chrome.devtools.panels.create('urql', '/icons/icon-32.png', '/src/extension/panel.html', (panel) => {
  clearTimeout(secondTry);
  // In Firefox a panel cannot tell by itself that another tool has been selected.
  let shown: Window | undefined;
  const tell = (detail: boolean): unknown => shown?.dispatchEvent(new CustomEvent('urql-lens:shown', { detail }));
  panel.onShown.addListener((panelWindow) => {
    shown = panelWindow;
    tell(true);
  });
  panel.onHidden.addListener(() => tell(false));
});

export {};

import browser from 'webextension-polyfill';
import type { HostDetection } from '../panel/host/host';
import { type DetectionRequest, ORIGINS_KEY, webOriginOf } from '../protocol/detection';

/** The background keeps the list of origins, because only it can register the detection script. */
function askBackground(change?: DetectionRequest['change']): Promise<string[]> {
  const request: DetectionRequest = { type: 'detection', change };
  return browser.runtime.sendMessage(request);
}

export const detection: HostDetection = {
  set: (origin, isOn) => askBackground({ origin, isOn }),

  follow(onChange) {
    const refresh = (): Promise<void> =>
      askBackground().then(
        (origins) => onChange({ origins }),
        // Storage is denied, so detection is not offered.
        () => {},
      );
    let hasNavigated = false;
    browser.devtools.network.onNavigated.addListener((url) => {
      hasNavigated = true;
      onChange({ origin: webOriginOf(url) });
    });
    browser.devtools.inspectedWindow.eval('location.origin').then(
      // Chrome's own promise gives the value. Firefox and the polyfill give it in a pair.
      (answer) => hasNavigated || onChange({ origin: webOriginOf([answer].flat()[0]) }),
      // The browser's own pages refuse, and have no urql.
      () => {},
    );
    browser.storage?.onChanged?.addListener((changes) => ORIGINS_KEY in changes && refresh());
    void refresh();
  },
};

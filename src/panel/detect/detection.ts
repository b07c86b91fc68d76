import browser from 'webextension-polyfill';
import { create } from 'zustand';
import { type DetectionRequest, ORIGINS_KEY, webOriginOf } from '../../protocol/detection';
import { messageOf, showNotice } from '../state/notice';

interface Detection {
  /** The inspected page's origin, if it is one on which detection can be turned on. */
  origin?: string;
  /** Every origin on which it is on. Absent where storage is denied, and then detection is not offered. */
  origins?: string[];
}

export const useDetection = create<Detection>(() => ({}));

/** The inspected page's origin, while detection is on for it. */
export const useDetectedOrigin = (): string | undefined =>
  useDetection(({ origin, origins }) => origins?.find((chosen) => chosen === origin));

async function ask(change?: DetectionRequest['change']): Promise<void> {
  const request: DetectionRequest = { type: 'detection', change };
  useDetection.setState({ origins: (await browser.runtime.sendMessage(request)) as string[] });
}

/** Turning it on reloads the page, because a client can only be caught as it is made. */
export async function setDetection(origin: string, isOn: boolean): Promise<void> {
  try {
    await ask({ origin, isOn });
    if (isOn) browser.devtools.inspectedWindow.reload();
  } catch (error) {
    showNotice(`Detection could not be turned ${isOn ? 'on' : 'off'} for ${origin}: ${messageOf(error)}`);
  }
}

export function followDetection(): void {
  const refresh = (): Promise<void> => ask().catch(() => {});
  let hasNavigated = false;
  browser.devtools.network.onNavigated.addListener((url) => {
    hasNavigated = true;
    useDetection.setState({ origin: webOriginOf(url) });
  });
  browser.devtools.inspectedWindow.eval('location.origin').then(
    // Chrome's own promise gives the value. Firefox and the polyfill give it in a pair.
    (answer) => hasNavigated || useDetection.setState({ origin: webOriginOf([answer].flat()[0]) }),
    // The browser's own pages refuse, and have no urql.
    () => {},
  );
  browser.storage?.onChanged?.addListener((changes) => ORIGINS_KEY in changes && refresh());
  void refresh();
}

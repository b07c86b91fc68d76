import browser from 'webextension-polyfill';
import { create } from 'zustand';
import { type Detection, type DetectionRequest, ORIGINS_KEY } from '../../protocol/detection';
import { showNotice } from '../state/notice';

export const useDetection = create<Detection>(() => ({ origins: [] }));

/** The inspected page's origin, while detection is on for it. */
export const useDetectedOrigin = (): string | undefined =>
  useDetection(({ origin, origins }) => origins.find((chosen) => chosen === origin));

async function ask(change?: DetectionRequest['change']): Promise<void> {
  const request: DetectionRequest = { type: 'detection', tabId: browser.devtools.inspectedWindow.tabId, change };
  useDetection.setState((await browser.runtime.sendMessage(request)) as Detection, true);
}

/** Turning it on reloads the page, because a client can only be caught as it is made. */
export async function setDetection(origin: string, isOn: boolean): Promise<void> {
  try {
    await ask({ origin, isOn });
    if (isOn) browser.devtools.inspectedWindow.reload();
  } catch (error) {
    showNotice(`Detection could not be turned ${isOn ? 'on' : 'off'} for ${origin}: ${(error as Error).message}`);
  }
}

export function followDetection(): void {
  // Where storage is denied there is no answer, and detection is not offered.
  const refresh = (): Promise<void> => ask().catch(() => {});
  browser.devtools.network.onNavigated.addListener(refresh);
  browser.storage?.onChanged?.addListener((changes) => ORIGINS_KEY in changes && refresh());
  void refresh();
}

import { create } from 'zustand';
import { type DetectionState, host } from '../host/host';
import { messageOf, showNotice } from '../ui/notice';

export const useDetection = create<DetectionState>(() => ({}));

/** The inspected page's origin, while detection is on for it. */
export const useDetectedOrigin = (): string | undefined =>
  useDetection(({ origin, origins }) => origins?.find((chosen) => chosen === origin));

/** Turning it on reloads the page, because a client can only be caught as it is made. */
export async function setDetection(origin: string, isOn: boolean): Promise<void> {
  try {
    useDetection.setState({ origins: await host.detection?.set(origin, isOn) });
    if (isOn) host.reloadPage?.();
  } catch (error) {
    showNotice(`Detection could not be turned ${isOn ? 'on' : 'off'} for ${origin}: ${messageOf(error)}`);
  }
}

export const followDetection = (): void => host.detection?.follow((change) => useDetection.setState(change));

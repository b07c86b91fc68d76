import type { FromPanel, ToPanel } from '../../protocol/messages';

export type Theme = 'light' | 'dark';

export interface ConnectionListener {
  /** The connection is open, for the first time or again, or the app has moved to another page. */
  onOpen(): void;
  onMessage(message: ToPanel): void;
  /** The connection is lost for now. The host opens it again by itself. */
  onClose(): void;
  /** The host was replaced, as an extension is by an update, and will not connect this panel again. */
  onOrphaned(): void;
}

/** Keeps JSON values between visits. Both methods reject where storage is denied. */
export interface HostStorage {
  get(keys: string[]): Promise<Record<string, unknown>>;
  set(values: Record<string, unknown>): Promise<void>;
}

export interface DetectionState {
  /** The inspected page's origin, if it is one on which detection can be turned on. */
  origin?: string;
  /** Every origin on which it is on. Absent where storage is denied, and then detection is not offered. */
  origins?: string[];
}

/** Finds clients in an app that has not installed the package. */
export interface HostDetection {
  follow(onChange: (change: DetectionState) => void): void;
  /** Gives the origins on which detection is on after the change. */
  set(origin: string, isOn: boolean): Promise<string[]>;
}

/** All that the panel needs from the place where it is shown. A host leaves out what it cannot do. */
export interface Host {
  /** Whose DevTools the panel should look like. */
  look: 'chrome' | 'firefox';
  storage: HostStorage;
  /** Connects to the app's logs, and returns the way to send to them. Sources are read over it too. */
  connect(listener: ConnectionListener): (message: FromPanel) => void;
  /** Calls back at once, and again at each change. */
  followTheme(onTheme: (theme: Theme) => void): void;
  /** Opens a place in the host's own source view, if the file that it holds there has this very text. Says whether it did. */
  openSource?(place: { url: string; line: number; column: number; text: string }): Promise<boolean>;
  reloadPage?(): void;
  detection?: HostDetection;
  /** Set in the viewer: an ordinary web page, to which any number of apps report. */
  viewer?: { connectLine: string };
}

/** `startPanel` sets it before anything else runs. */
export let host: Host;

export function setHost(chosen: Host): void {
  host = chosen;
}

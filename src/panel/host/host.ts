import type { ClientInfo, EpochMs, LensEvent } from '../../protocol/events';
import type { Actions, LiveOverride } from '../../protocol/messages';

export type Theme = 'light' | 'dark';

/** How the connection stands. `connection-problem.ts` words all but the first two. */
export type Phase =
  | 'connecting'
  | 'connected'
  | 'unreachable'
  | 'orphaned'
  | 'viewer-stopped'
  | 'viewer-restarted'
  | 'viewer-full'
  | 'wrong-token';

export interface LogListener {
  onEvent(event: LensEvent): void;
  /** Returns whether it threw its events away. */
  onNavigation(url: string, at: EpochMs): boolean;
  onBadMessage(): void;
  onOtherVersion(protocol: number): void;
  /** The connected logs, or their overrides, changed. */
  onLogs(): void;
}

export interface ConnectionListener extends LogListener {
  onPhase(phase: Phase): void;
}

export type ClientAddress = Pick<ClientInfo, 'log' | 'id'>;

/** Reads the apps' logs, each event once, and takes commands to their clients. */
export interface AppReader {
  readonly connectedLogs: string[];
  readonly overrides: LiveOverride[];
  /** The address of the page that holds a log, or held it. */
  urlOf(log: string): string | undefined;
  /** Frees what has been read, in the apps too. */
  clear(): void;
  /** `request` identifies the action in the log, and `answer` is rejected with the reason if it fails. */
  act<Name extends keyof Actions>(
    client: ClientAddress,
    action: Name,
    input: Actions[Name]['input'],
  ): { request: string; answer: Promise<string | undefined> };
  requestSnapshot(client?: ClientAddress): void;
  readSource(log: string, url: string): Promise<string | undefined>;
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
  /** Connects to the apps' logs, and again whenever that connection is lost. It calls back later, never at once. */
  connect(listener: ConnectionListener): AppReader;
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

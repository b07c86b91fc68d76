import { readFile, stat } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { basename } from 'node:path';
import { DEFAULT_PORT, PATHS, type ViewerSession } from '../protocol/viewer';
import { checkFileSize } from '../recording/read-file';
import { writeRecording } from '../recording/write-file';
import { createAccess } from './access';
import { Apps } from './apps';
import { EventStore } from './event-store';
import { createViewerServer, type Routes, type SocketRoute } from './http';
import { LIMITS, type Limits } from './limits';
import { listen, originsOf } from './listen';
import { type Content, readPageFiles } from './page-files';
import { servePages } from './pages';

/** A refused app keeps trying, and a hostile page can make up origins without end. */
const MAX_NOTICES = 50;

export interface ViewerOptions {
  /** The folder of the built page. */
  pageDir: string;
  /** Zero takes any free port. */
  port?: number;
  /** Listens here in place of loopback. Apps then need a token. */
  host?: string;
  allowOrigin?: readonly string[];
  /** The path of a recording to show. */
  file?: string;
  limits?: Partial<Limits>;
  /** Hears of each kind of refusal once, in printable ASCII. */
  onNotice?(line: string): void;
}

export interface Viewer {
  /** What to open in a browser, or give to `urql-lens report`. */
  address: string;
  /** What to give to `connectViewer`. */
  appUrl: string;
  /** The lines to show the user. */
  instructions: string[];
  close(): Promise<void>;
}

const json = (body: Content['body']): Content => ({ type: 'application/json', body });

async function readGivenFile(path: string): Promise<Uint8Array> {
  try {
    checkFileSize((await stat(path)).size);
    return await readFile(path);
  } catch (error) {
    throw new Error(`Could not open ${path}. ${(error as Error).message}`, { cause: error });
  }
}

/** Serves the panel, and reads the logs of the apps that connect. It rejects with a message for the user. */
export async function startViewer(options: ViewerOptions): Promise<Viewer> {
  const { host, port, file, onNotice } = options;
  // To Node, an empty host means every address.
  if (host?.trim() === '') throw new Error('--host needs an address of this machine.');
  const limits = { ...LIMITS, ...options.limits };
  const access = createAccess(host, options.allowOrigin ?? []);
  const fileBytes = file === undefined ? undefined : await readGivenFile(file);
  const store = new EventStore(limits);
  const apps = new Apps(store, limits);
  const session: ViewerSession = { connectLine: 'connectViewer();', file: file && basename(file) };

  // Whoever has the token sees credentials in the page anyway. `report` masks them, by options of its own.
  const save = (): string => writeRecording({ savedAt: Date.now(), events: store.all() }, { keepCredentials: true });

  const routes: Routes = {
    files: await readPageFiles(options.pageDir),
    data: new Map([
      [PATHS.session, () => json(JSON.stringify(session))],
      [PATHS.recording, () => json(fileBytes ?? save())],
    ]),
    sockets: new Map<string, SocketRoute>([
      [PATHS.app, { role: 'app', noun: 'app', max: limits.apps, serve: (peer) => apps.serve(peer) }],
      [PATHS.panel, { role: 'reader', noun: 'page', max: limits.pages, serve: servePages(store, apps) }],
    ]),
  };

  const noticed = new Set<string>();
  const { server, close } = createViewerServer(routes, access, limits, (line) => {
    if (noticed.has(line) || noticed.size >= MAX_NOTICES) return;
    noticed.add(line);
    onNotice?.(line);
  });
  await listen(server, port ?? DEFAULT_PORT, host?.replace(/^\[|\]$/g, '')).catch((error) => {
    // No app has to find a viewer that shows a file, so any port will do.
    if (file === undefined || port !== undefined) throw error;
    return listen(server, 0, host);
  });

  const { own, forApps } = originsOf(server.address() as AddressInfo);
  const address = `${own}/#token=${access.readerToken}`;
  const appUrl = access.appToken ? `${forApps}/?token=${access.appToken}` : forApps;
  if (appUrl !== `http://127.0.0.1:${DEFAULT_PORT}`) session.connectLine = `connectViewer({ url: '${appUrl}' });`;
  const forApp = [
    '',
    'In your app:',
    '',
    "  import { connectViewer } from 'urql-lens/viewer';",
    `  ${session.connectLine}`,
  ];
  const warning = ['', 'The connection is not encrypted. Use --host only on a network that you trust.'];
  return {
    address,
    appUrl,
    instructions: [`Open the viewer at ${address}`, ...(file ? [] : forApp), ...(host ? warning : [])],
    close,
  };
}

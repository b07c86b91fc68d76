import { importFile } from '../panel/files/import-file';
import type { AppReader, ConnectionListener } from '../panel/host/host';
import { PATHS, tokenIn, type ViewerSession } from '../protocol/viewer';
import { ViewerReader } from './viewer-reader';

const RETRY_MS = 2000;

/** Keeps a socket to the server that served this page, for as long as that server takes the page's token. */
export function connectToViewer(listener: ConnectionListener, onSession: (session: ViewerSession) => void): AppReader {
  const token = tokenIn(location.hash) ?? '';
  const get = (path: string): Promise<Response> => fetch(path, { headers: { authorization: `Bearer ${token}` } });
  let socket: WebSocket | undefined;
  let hasBeenServed = false;
  const reader = new ViewerReader((text) => socket?.readyState === WebSocket.OPEN && socket.send(text), listener);

  const openSocket = (): void => {
    let hasOpened = false;
    socket = new WebSocket(`${location.origin.replace('http', 'ws')}${PATHS.panel}?token=${token}`);
    socket.onopen = () => {
      hasOpened = true;
      listener.onPhase('connected');
      reader.connectionOpened();
    };
    socket.onmessage = ({ data }) => reader.receive(data);
    socket.onclose = () => {
      reader.connectionLost();
      // The server has just taken the token, so there is one reason left for it to refuse the socket.
      listener.onPhase(hasOpened ? 'viewer-stopped' : 'viewer-full');
      setTimeout(connect, RETRY_MS);
    };
  };

  /** It asks over HTTP first, because a browser does not say why a socket was refused. */
  async function connect(): Promise<void> {
    try {
      const response = await get(PATHS.session);
      if (response.status === 401) {
        listener.onPhase(hasBeenServed ? 'viewer-restarted' : 'wrong-token');
        return;
      }
      const session: ViewerSession = await response.json();
      onSession(session);
      if (session.file && !hasBeenServed)
        await importFile(new File([await (await get(PATHS.recording)).blob()], session.file));
      hasBeenServed = true;
      openSocket();
    } catch {
      listener.onPhase('viewer-stopped');
      setTimeout(connect, RETRY_MS);
    }
  }

  void connect();
  return reader;
}

import { createServer, type IncomingMessage, type Server, STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { WebSocketServer } from 'ws';
import { REFUSAL_HEADER } from '../protocol/viewer';
import type { Access, Refusal, Role } from './access';
import type { Limits } from './limits';
import type { Content } from './page-files';
import { acceptPeer, type Peer, type PeerListener } from './peer';

/** Room for the requests of pages and of `urql-lens report`, beside the sockets. */
const SPARE_CONNECTIONS = 128;
/** Finds a device that has left the network. Unlike a ping, it is answered for an app that is paused in a debugger. */
const KEEP_ALIVE_MS = 30_000;

const NOT_FOUND: Refusal = { status: 404, reason: 'The viewer has nothing at this path.' };

export interface SocketRoute {
  role: Role;
  /** What connects here: `app` or `page`. */
  noun: string;
  max: number;
  serve(peer: Peer): PeerListener;
}

export interface Routes {
  /** For anyone. */
  files: Map<string, Content>;
  /** For the holder of the token. */
  data: Map<string, () => Content>;
  sockets: Map<string, SocketRoute>;
}

/** The editors of the Run tab write their own styles. Safari does not count a socket as `'self'`. */
const safetyHeaders = (host = ''): Record<string, string> => ({
  'content-security-policy': `default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src 'self' ws://${host}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`,
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
});

const refusalHeaders = (reason: string): Record<string, string> => ({
  [REFUSAL_HEADER]: reason,
  'content-type': 'text/plain; charset=utf-8',
  'content-length': String(reason.length),
  'x-content-type-options': 'nosniff',
  connection: 'close',
});

const pathOf = ({ url = '' }: IncomingMessage): string => url.replace(/\?.*/s, '');

/** A server on which every request and every upgrade passes `access` first. */
export function createViewerServer(
  routes: Routes,
  access: Access,
  limits: Limits,
  notify: (line: string) => void,
): { server: Server; close(): Promise<void> } {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: limits.messageBytes });
  const connected = new Map<SocketRoute, number>();

  const contentFor = (request: IncomingMessage): Content | Refusal => {
    const path = pathOf(request);
    const token = /^Bearer (.+)$/.exec(request.headers.authorization ?? '')?.[1];
    const refusal = access.check(routes.data.has(path) ? 'reader' : 'anyone', request.headers, token);
    if (refusal) return refusal;
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return { status: 405, reason: 'The viewer answers only GET and HEAD.' };
    try {
      return routes.data.get(path)?.() ?? routes.files.get(path) ?? NOT_FOUND;
    } catch (error) {
      return { status: 500, reason: `The viewer failed: ${String(error).replace(/[^ -~]/g, '?')}` };
    }
  };

  const server = createServer((request, response) => {
    const answer = contentFor(request);
    if ('reason' in answer) response.writeHead(answer.status, refusalHeaders(answer.reason)).end(answer.reason);
    else
      response.writeHead(200, { ...safetyHeaders(request.headers.host), 'content-type': answer.type }).end(answer.body);
  });
  server.maxConnections = limits.apps + limits.pages + SPARE_CONNECTIONS;

  const checkUpgrade = (request: IncomingMessage, route: SocketRoute | undefined): Refusal | undefined => {
    const token = /[?&]token=([^&]*)/.exec(request.url ?? '')?.[1];
    const refusal = access.check(route?.role ?? 'anyone', request.headers, token);
    if (refusal || !route) return refusal ?? NOT_FOUND;
    if ((connected.get(route) ?? 0) < route.max) return undefined;
    return { status: 503, reason: `The viewer takes at most ${route.max} ${route.noun}s at a time. Close one.` };
  };

  server.on('upgrade', (request, socket: Socket, head) => {
    socket.on('error', () => {});
    const route = routes.sockets.get(pathOf(request));
    const onRefusal = (reason: string): void => route && notify(`Refused one ${route.noun}. ${reason}`);
    const refusal = checkUpgrade(request, route);
    if (refusal) {
      const { status, reason } = refusal;
      // A browser does not show its page why a socket was refused, so the terminal has to.
      onRefusal(reason);
      const headers = Object.entries(refusalHeaders(reason)).map(([name, value]) => `${name}: ${value}\r\n`);
      socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers.join('')}\r\n${reason}`, () =>
        socket.destroy(),
      );
    } else if (route) {
      const count = (change: number): unknown => connected.set(route, (connected.get(route) ?? 0) + change);
      count(1);
      socket.once('close', () => count(-1));
      socket.setKeepAlive(true, KEEP_ALIVE_MS);
      sockets.handleUpgrade(request, socket, head, (opened) => acceptPeer(opened, limits, onRefusal, route.serve));
    }
  });

  return {
    server,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
        for (const socket of sockets.clients) socket.terminate();
      }),
  };
}

import { CLOSE, REFUSAL_HEADER } from '../protocol/viewer';
import { refusalOf, type Socket, type SocketListener } from './socket';

/** How long the viewer may take to answer, or to take what was written, before the socket is given up. */
const STALL_MS = 5000;
const MAX_HANDSHAKE_BYTES = 16_000;

const OPCODE = { text: 1, close: 8, ping: 9, pong: 10 };

/**
 * As much of a WebSocket client (RFC 6455) as it takes to talk to the viewer, which sends each message as one frame.
 * Node 20 has none, and that of later releases keeps the process alive. A library would import Node's modules by
 * name, which no bundler for a browser or React Native can follow.
 */
export function openNodeSocket(
  address: string,
  listener: SocketListener,
  builtin: NodeJS.Process['getBuiltinModule'],
): Socket {
  const { Buffer } = builtin('buffer');
  const { randomBytes } = builtin('crypto');
  const url = new URL(address);
  const isSecure = url.protocol === 'wss:';
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const port = Number(url.port) || (isSecure ? 443 : 80);
  const socket = isSecure
    ? builtin('tls').connect({ host, port, servername: builtin('net').isIP(host) ? undefined : host })
    : builtin('net').connect({ host, port });
  let unread: Buffer = Buffer.alloc(0);
  let isOpen = false;
  let refusal: string | undefined;

  const write = (opcode: number, payload: string | Buffer): void => {
    const length = Buffer.byteLength(payload);
    const lengthBytes = length < 126 ? 0 : length < 65_536 ? 2 : 8;
    // A mask guards proxies against a hostile page's bytes. Four zeros leave the payload as it is, and cost nothing.
    const head = Buffer.alloc(2 + lengthBytes + 4);
    head[0] = 128 | opcode;
    head[1] = 128 | (lengthBytes === 0 ? length : lengthBytes === 2 ? 126 : 127);
    if (lengthBytes === 2) head.writeUInt16BE(length, 2);
    else if (lengthBytes === 8) head.writeUInt32BE(length, 6);
    if (!socket.writable) return;
    socket.cork();
    socket.write(head);
    socket.write(payload);
    socket.uncork();
  };

  const close = (): void => {
    if (isOpen) {
      write(OPCODE.close, Buffer.from([CLOSE.normal >> 8, CLOSE.normal & 255]));
      socket.end();
    } else socket.destroy();
  };

  const readHandshake = (): void => {
    const end = unread.indexOf('\r\n\r\n');
    if (end < 0) {
      if (unread.length > MAX_HANDSHAKE_BYTES) socket.destroy();
      return;
    }
    const head = unread.toString('latin1', 0, end);
    unread = unread.subarray(end + 4);
    refusal = new RegExp(`^${REFUSAL_HEADER}: (.*)`, 'im').exec(head)?.[1];
    isOpen = head.startsWith('HTTP/1.1 101');
    if (isOpen) listener.onOpen();
    else socket.destroy();
  };

  /** Returns whether a whole frame had arrived. */
  const readFrame = (): boolean => {
    const [first = 0, second = 0] = unread;
    const start = second === 127 ? 10 : second === 126 ? 4 : 2;
    if (unread.length < start) return false;
    const end = start + (start === 10 ? unread.readUInt32BE(6) : start === 4 ? unread.readUInt16BE(2) : second);
    if (unread.length < end) return false;
    const payload = unread.subarray(start, end);
    unread = unread.subarray(end);
    const opcode = first & 15;
    if (opcode === OPCODE.text) listener.onText(payload.toString());
    else if (opcode === OPCODE.ping) write(OPCODE.pong, payload);
    else if (opcode === OPCODE.close) {
      if (payload.length >= 2) refusal = refusalOf(payload.readUInt16BE(0), payload.toString('utf8', 2));
      close();
    }
    return true;
  };

  socket.unref();
  socket.setNoDelay();
  // A connection under way, or a write that nobody takes, would keep Node alive even so.
  socket.setTimeout(STALL_MS);
  socket.on('timeout', () => (!isOpen || socket.writableLength > 0 || !socket.writable) && socket.destroy());
  socket.on('error', () => {});
  socket.on('close', () => listener.onClose(refusal));
  socket.on('data', (chunk: Buffer) => {
    unread = Buffer.concat([unread, chunk]);
    if (!isOpen) readHandshake();
    while (isOpen && readFrame());
  });
  const request = [
    `GET ${url.pathname}${url.search} HTTP/1.1`,
    `Host: ${url.host}`,
    'Connection: Upgrade',
    'Upgrade: websocket',
    'Sec-WebSocket-Version: 13',
    `Sec-WebSocket-Key: ${randomBytes(16).toString('base64')}`,
  ];
  socket.write(`${request.join('\r\n')}\r\n\r\n`);

  return { send: (text) => write(OPCODE.text, text), close };
}

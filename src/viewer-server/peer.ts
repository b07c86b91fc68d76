import type { WebSocket } from 'ws';
import { CLOSE } from '../protocol/viewer';
import type { Limits } from './limits';

/** How long a refused peer has to hear why. */
const GOODBYE_MS = 1000;

/** An app or a page, at the other end of a socket. */
export interface Peer {
  send(text: string): void;
  /** Ends the connection. The reason must fit in 123 bytes. */
  refuse(reason: string): void;
}

export interface PeerListener {
  onText(text: string): void;
  /** Called once. `isFinal` means that the peer said goodbye, rather than that the connection broke. */
  onClose(isFinal: boolean): void;
}

/** Holds a socket to the limits on size and rate. Whatever a peer sends, the worst that it can end is its own socket. */
export function acceptPeer(
  socket: WebSocket,
  limits: Limits,
  onRefusal: (reason: string) => void,
  serve: (peer: Peer) => PeerListener,
): void {
  let isOver = false;
  let secondStart = 0;
  let messages = 0;

  const end = (isFinal: boolean): void => {
    if (isOver) return;
    isOver = true;
    listener.onClose(isFinal);
  };

  const refuse = (reason: string): void => {
    if (isOver) return;
    onRefusal(reason);
    socket.close(CLOSE.refused, reason);
    setTimeout(() => socket.terminate(), GOODBYE_MS).unref();
    end(false);
  };

  const listener = serve({
    refuse,
    send(text) {
      // A peer that never reads must not fill our memory.
      if (socket.bufferedAmount > limits.messageBytes) socket.terminate();
      else if (!isOver) socket.send(text);
    },
  });

  socket.on('message', (data, isBinary) => {
    if (isOver) return;
    const now = performance.now();
    if (now - secondStart > 1000) [secondStart, messages] = [now, 0];
    if (++messages > limits.messagesPerSecond) refuse(`It sent over ${limits.messagesPerSecond} messages in a second.`);
    else if (isBinary) refuse('It sent a message that is not text.');
    else {
      try {
        listener.onText(String(data));
      } catch (error) {
        refuse(`The viewer failed on a message of it, with a ${(error as Error).name}.`);
      }
    }
  });
  socket.on('error', ({ code }: NodeJS.ErrnoException) => {
    if (code === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH')
      onRefusal(`It sent a message of over ${limits.messageBytes.toLocaleString('en')} bytes.`);
  });
  socket.on('close', (code) => end(code === CLOSE.normal || code === CLOSE.leaving));
}

import { nodeProcess } from './describe-app';
import { openNodeSocket } from './node-socket';
import { openWebSocket, type Socket, type SocketListener } from './socket';

const FIRST_RETRY_MS = 250;
/** A browser notes each failed attempt in its console, so it tries less often. */
const LAST_RETRY_MS = { node: 4000, other: 10_000 };

export interface Redial extends Socket {
  /** Tries at once, unless it is connected or trying. */
  hurry(): void;
}

/** A socket that opens again whenever it closes, until `close` is called. It never throws, or keeps Node alive. */
export function redial(url: string, listener: SocketListener): Redial {
  const builtin = nodeProcess()?.getBuiltinModule;
  let socket: Socket | undefined;
  let retry: ReturnType<typeof setTimeout> | undefined;
  let delayMs = FIRST_RETRY_MS;
  let isOpen = false;
  let isClosed = false;
  let warned: string | undefined;

  const warn = (problem: string): void => {
    if (problem !== warned) console.warn(`urql-lens: ${problem.replace(/[^ -~]/g, '?')}`);
    warned = problem;
  };

  const own: SocketListener = {
    onOpen() {
      isOpen = true;
      listener.onOpen();
    },
    onText: listener.onText,
    onClose(refusal) {
      if (refusal && !isClosed) warn(`the viewer refused this app. ${refusal}`);
      else if (isOpen) delayMs = FIRST_RETRY_MS;
      socket = undefined;
      isOpen = false;
      listener.onClose();
      if (isClosed) return;
      retry = setTimeout(hurry, delayMs);
      retry?.unref?.();
      delayMs = Math.min(2 * delayMs, builtin ? LAST_RETRY_MS.node : LAST_RETRY_MS.other);
    },
  };

  function hurry(): void {
    if (socket || isClosed) return;
    clearTimeout(retry);
    try {
      socket = builtin ? openNodeSocket(url, own, builtin) : openWebSocket(url, own);
    } catch (error) {
      // There is no WebSocket here, or the page may not use one. Trying again would not help.
      isClosed = true;
      warn(`cannot connect to the viewer. ${error}`);
    }
  }

  hurry();
  return {
    hurry,
    send: (text) => isOpen && socket?.send(text),
    close() {
      isClosed = true;
      clearTimeout(retry);
      socket?.close();
    },
  };
}

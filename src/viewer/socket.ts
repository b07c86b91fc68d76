import { CLOSE } from '../protocol/viewer';

export interface Socket {
  send(text: string): void;
  /** What was sent still goes out. */
  close(): void;
}

export interface SocketListener {
  onOpen(): void;
  onText(text: string): void;
  /** Called once, also if the socket never opened. */
  onClose(refusal?: string): void;
}

export function refusalOf(code: number, reason: string): string | undefined {
  if (code === CLOSE.tooLarge) return 'A message is over its size limit. Lower `limits.maxValueBytes`.';
  return code === CLOSE.refused ? reason : undefined;
}

/** For a page, a worker and React Native. */
export function openWebSocket(url: string, listener: SocketListener): Socket {
  const socket = new WebSocket(url);
  socket.onopen = () => listener.onOpen();
  socket.onmessage = ({ data }) => listener.onText(String(data));
  socket.onerror = () => {};
  socket.onclose = ({ code, reason }) => listener.onClose(refusalOf(code, reason));
  return {
    send: (text) => socket.readyState === 1 && socket.send(text),
    close: () => socket.close(CLOSE.normal),
  };
}

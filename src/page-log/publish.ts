import { FROM_PAGE, type PanelCommand, TO_PAGE } from '../protocol/messages';
import type { EventLog } from './event-log';
import type { LogReader, PostMessage } from './log-reader';
import { type LogServer, serveLog } from './serve-log';

/** Opens a channel over the window's events, at whose other end is the extension's content script. */
export function openWindowChannel(server: Pick<LogServer, 'open'>): LogReader {
  const { reader, receive } = server.open((detail) => window.dispatchEvent(new CustomEvent(FROM_PAGE, { detail })));
  window.addEventListener(TO_PAGE, (event) => receive((event as CustomEvent<string>).detail));
  // A page that is leaving cannot wait to be asked.
  window.addEventListener('pagehide', () => reader.received !== undefined && reader.flush());
  reader.post({ type: 'hello' });
  return reader;
}

/** Offers a log to the extension alone. Commands that are not about the log go to `onCommand`. */
export function publishLog(log: EventLog, onCommand?: (command: PanelCommand, post: PostMessage) => void): void {
  openWindowChannel(serveLog(log, (command, { post }) => onCommand?.(command, post)));
}

import type { PanelCommand } from '../protocol/messages';
import type { EventLog } from './event-log';
import { createLogReader, type LogReader } from './log-reader';

/** The log's end of a two-way channel of text. */
export interface Channel {
  readonly reader: LogReader;
  /** Takes a text from the other end. It never throws. */
  receive(text: string): void;
  close(): void;
}

export interface LogServer {
  readonly readers: ReadonlySet<LogReader>;
  /** Adds a reader, to whom `send` carries text. */
  open(send: (text: string) => void): Channel;
}

/** Offers a log to any number of readers. Each command also goes to `onCommand`, for those that are not about the log. */
export function serveLog(log: EventLog, onCommand?: (command: PanelCommand, reader: LogReader) => void): LogServer {
  const readers = new Set<LogReader>();
  log.onAppend = () => {
    for (const reader of readers) reader.notify();
  };

  /** Events stay until all who have read the log have cleared them. Someone who comes later is told of the gap. */
  const forgetCleared = (): void =>
    log.forgetThrough(Math.min(...[...readers].map(({ cleared }) => cleared ?? log.last)));

  return {
    readers,
    open(send) {
      const reader = createLogReader(log, send);
      readers.add(reader);
      const receive = (text: string): void => {
        try {
          const command: PanelCommand = JSON.parse(text);
          if (command.log !== undefined && command.log !== log.id) return;
          reader.obey(command);
          if (command.type === 'clear') forgetCleared();
          onCommand?.(command, reader);
        } catch {
          // What is not a command must not reach the app's error handlers.
        }
      };
      return {
        reader,
        receive,
        close() {
          receive('{"type":"stop","closed":true}');
          readers.delete(reader);
        },
      };
    },
  };
}

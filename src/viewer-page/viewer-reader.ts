import { Commander } from '../panel/connection/commander';
import type { AppReader, LogListener } from '../panel/host/host';
import { BatchReader } from '../protocol/batch-reader';
import { markAt } from '../protocol/events';
import type { LiveOverride, PanelCommand } from '../protocol/messages';
import { type EventsMessage, readPageMessage } from '../protocol/read-message';
import type { AppsMessage } from '../protocol/viewer';

/** There is one connection, whichever app a command is for. */
const PORT = 0;

/** Reads the one log in which the viewer's server has gathered the events of all apps. */
export class ViewerReader extends Commander implements AppReader {
  connectedLogs: string[] = [];
  overrides: LiveOverride[] = [];

  private readonly batches = new BatchReader('viewer');
  private readonly urls = new Map<string, string>();

  constructor(
    private readonly send: (text: string) => void,
    private readonly listener: LogListener,
  ) {
    super();
  }

  urlOf(log: string): string | undefined {
    return this.urls.get(log);
  }

  clear(): void {
    this.command(PORT, { type: 'clear', through: this.batches.cursor });
  }

  connectionOpened(): void {
    this.command(PORT, this.batches.question);
  }

  connectionLost(): void {
    this.batches.forgetTexts();
    this.rejectWaiting(PORT, 'The connection to the viewer was lost before the app answered.');
    this.readApps({ type: 'apps', logs: [], overrides: [] });
  }

  receive(text: string): void {
    const message = text.startsWith('{"type":"apps"') ? (JSON.parse(text) as AppsMessage) : readPageMessage(text);
    if (message.type === 'apps') this.readApps(message);
    else if (message.type === 'events') this.readEvents(message);
    else if (message.type === 'reply') this.settle(PORT, message);
    else this.listener.onBadMessage();
  }

  protected portOf(log: string): number | undefined {
    return this.connectedLogs.includes(log) ? PORT : undefined;
  }

  protected command(port: number | undefined, command: PanelCommand): void {
    if (port === PORT) this.send(JSON.stringify(command));
  }

  private readApps({ logs, overrides }: AppsMessage): void {
    this.connectedLogs = logs.map(({ id }) => id);
    this.overrides = overrides;
    for (const { id, url } of logs) if (url) this.urls.set(id, url);
    this.listener.onLogs();
  }

  private readEvents(batch: EventsMessage): void {
    if (!this.batches.expects(batch)) return;
    const events = this.batches.take(batch);
    if (events) {
      const at = events[0]?.at ?? Date.now();
      const invalid = batch.events.length - events.length;
      if (batch.dropped) this.listener.onEvent(markAt(at, { type: 'gap', count: batch.dropped, reason: 'retention' }));
      if (invalid) this.listener.onEvent(markAt(at, { type: 'gap', count: invalid, reason: 'invalid' }));
      for (const event of events) this.listener.onEvent(event);
    }
    this.command(PORT, this.batches.question);
  }
}

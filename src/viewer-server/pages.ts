import { createLogReader, type LogReader } from '../page-log/log-reader';
import { UndoList } from '../protocol/undo-list';
import type { Apps } from './apps';
import type { EventStore } from './event-store';
import type { Peer, PeerListener } from './peer';
import { readCommand } from './read-messages';

/** Serves the store to the open pages of the viewer, and passes their commands on to the apps. */
export function servePages(store: EventStore, apps: Apps): (peer: Peer) => PeerListener {
  const pages = new Map<Peer, LogReader>();
  const started = new UndoList<Peer>();
  store.onAppend = () => {
    for (const reader of pages.values()) reader.notify();
  };
  apps.onChange = () => {
    for (const page of pages.keys()) page.send(JSON.stringify(apps.status));
  };

  return (page) => {
    const reader = createLogReader(store, page.send);
    pages.set(page, reader);
    page.send(JSON.stringify(apps.status));
    return {
      onText(text) {
        const command = readCommand(text);
        if (!command) page.refuse('It sent a command that the viewer cannot read.');
        else if (command.type === 'read') {
          // A page that opens after Clear has lost nothing.
          if (reader.cleared === undefined && !command.after) reader.obey({ type: 'clear', through: store.cleared });
          reader.obey(command);
        } else if (command.type === 'clear') {
          reader.obey(command);
          apps.clear(store.clear(command.through));
        } else if (command.type === 'act' || command.type === 'source') {
          if (command.type === 'act') started.note(page, command);
          apps.command(command, (answer) => reader.post({ type: 'reply', request: command.request, ...answer }));
        } else apps.command(command);
      },
      onClose() {
        pages.delete(page);
        reader.obey({ type: 'stop', closed: true });
        for (const undo of started.take(page)) apps.command(undo);
      },
    };
  };
}

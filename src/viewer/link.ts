import type { Hub } from '../client-hook/page-hub';
import { quietly } from '../client-hook/quietly';
import type { Link } from '../client-hook/registry';
import { readSource, watchScripts } from '../content/read-source';
import type { Channel } from '../page-log/serve-log';
import { createClock } from '../protocol/events';
import type { PanelCommand } from '../protocol/messages';
import type { ClockReading, Greeting } from '../protocol/viewer';
import { nodeProcess } from './describe-app';
import { redial } from './redial';

/** How long an app that is ending waits for a viewer that has stopped taking events. */
const PATIENCE_MS = 5000;
/** Each wait lets the app's own background timers run and add events, so there has to be a last one. */
const MAX_WAITS_AT_EXIT = 3;

/** Carries text between a viewer and all the logs of this page or process. */
export function openLink(url: string, greeting: Greeting, onEnd: () => void): Link {
  const channels = new Map<Hub, Channel>();
  const clock = createClock();
  const process = nodeProcess();
  // Until the viewer has spoken, nothing is known of its clock.
  let leastOffsetMs = -1e15;
  let isOpen = false;
  let waitsAtExit = 0;
  let eventsAtLastWait = 0;
  let users = 0;
  let isEnded = false;
  let isFlushed = false;
  /** Set while the app waits for its last events to arrive: how far each log has to be read. */
  let awaited: Map<Channel, number> | undefined;
  let patience: ReturnType<typeof setTimeout> | undefined;

  const send = (text: string): void => {
    const reading: ClockReading = [leastOffsetMs, clock(), Date.now()];
    if (isOpen) socket.send(`${reading.join(' ')}\n${text}`);
  };

  const tellLogs = (text: string): void => {
    for (const channel of channels.values()) channel.receive(text);
  };

  const flush = quietly(() => {
    if (isOpen) for (const channel of channels.values()) channel.reader.flush(awaited?.get(channel));
  });

  const endIfUnused = quietly(() => {
    if (users || awaited || isEnded) return;
    isEnded = true;
    onEnd();
    process?.off?.('beforeExit', beforeExit);
    process?.off?.('exit', atExit);
    if (greeting.kind === 'browser') window.removeEventListener('pagehide', flush);
    socket.close();
    for (const channel of channels.values()) channel.close();
    channels.clear();
  });

  const stopWaiting = (): void => {
    awaited = undefined;
    clearTimeout(patience);
    // Not at once, because React's StrictMode and hot reloads leave and join again in one go.
    void Promise.resolve().then(endIfUnused);
  };

  /** Its timer is the one thing here that keeps Node alive. */
  const keepWaiting = (): void => {
    if (!awaited) return;
    clearTimeout(patience);
    const behind = [...awaited].filter(([{ reader }, last]) => (reader.received ?? 0) < last);
    if (behind.length) patience = setTimeout(stopWaiting, PATIENCE_MS);
    else stopWaiting();
    // What was recorded before the last user left goes at once, so that nothing later joins its batch.
    if (!users && !isFlushed && behind.every(([{ reader }]) => reader.received !== undefined)) {
      isFlushed = true;
      flush();
    }
  };

  const deliver = (): void => {
    isFlushed = false;
    awaited = new Map([...channels].map(([hub, channel]) => [channel, hub.log.last]));
    keepWaiting();
    if (awaited) socket.hurry();
  };

  const socket = redial(url, {
    onOpen: quietly(() => {
      isOpen = true;
      socket.send(JSON.stringify(greeting));
      tellLogs('{"type":"discover"}');
    }),
    onText: quietly((text: string) => {
      const lineEnd = text.indexOf('\n');
      const json = text.slice(lineEnd + 1);
      const command: PanelCommand = JSON.parse(json);
      leastOffsetMs = Number(text.slice(0, lineEnd)) - clock();
      if (command.type === 'source') void readSource(command).then(send);
      else tellLogs(json);
      keepWaiting();
    }),
    onClose: quietly(() => {
      isOpen = false;
      // Nobody is left to undo an override, so it ends here.
      tellLogs('{"type":"stop","closed":true}');
      stopWaiting();
    }),
  });

  const beforeExit = quietly(() => {
    const events = [...channels.keys()].reduce((sum, hub) => sum + hub.log.last, 0);
    if (events > eventsAtLastWait && ++waitsAtExit <= MAX_WAITS_AT_EXIT) deliver();
    eventsAtLastWait = events;
  });

  /** After `process.exit` or a crash there is no waiting. What fits in the socket's buffer still arrives. */
  const atExit = quietly(() => {
    flush();
    socket.close();
  });

  quietly(watchScripts)();
  process?.on?.('beforeExit', beforeExit);
  process?.on?.('exit', atExit);
  if (greeting.kind === 'browser') window.addEventListener('pagehide', flush);

  return {
    add(hub) {
      const channel = hub.open(send);
      channels.set(hub, channel);
      channel.receive('{"type":"discover"}');
    },
    join() {
      let hasLeft = false;
      if (++users === 1) stopWaiting();
      return quietly(() => {
        if (!hasLeft && --users === 0) deliver();
        hasLeft = true;
      });
    },
  };
}

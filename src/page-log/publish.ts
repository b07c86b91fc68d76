import { FROM_PAGE, type PageMessage, type PanelCommand, PROTOCOL_VERSION, TO_PAGE } from '../protocol/messages';
import { createPacker, type TextTable } from '../protocol/pack';
import type { EventLog } from './event-log';

const BATCH_DELAY_MS = 20;
const MAX_BATCH_EVENTS = 500;
const MAX_BATCH_CHARS = 1_000_000;
/** Both ends hold the table of texts already sent, so it starts afresh at this size. */
const MAX_TABLE_CHARS = 8_000_000;

export type PostMessage = (message: PageMessage, tail?: string[]) => void;

/** Offers a log to the panel. Commands that are not about the log go to `onCommand`. */
export function publishLog(log: EventLog, onCommand?: (command: PanelCommand, post: PostMessage) => void): void {
  const texts: TextTable = new Map();
  let tableChars = 0;
  let cursor = 0;
  let serial = 0;
  let clearedThrough = 0;
  let isListening = false;
  let isAsked = false;
  let isScheduled = false;

  const post: PostMessage = (message, tail = []) => {
    const detail = [JSON.stringify({ protocol: PROTOCOL_VERSION, log: log.id, ...message }), ...tail].join('');
    window.dispatchEvent(new CustomEvent(FROM_PAGE, { detail }));
  };

  const forgetTexts = (): void => {
    texts.clear();
    tableChars = 0;
  };

  const sendBatch = (): void => {
    if (tableChars > MAX_TABLE_CHARS) forgetTexts();
    const after = cursor;
    const follows = texts.size && serial;
    const dropped = Math.max(0, log.floor - Math.max(after, clearedThrough));
    const packer = createPacker(texts);
    cursor = Math.max(after, log.floor);
    const end = Math.min(log.last, cursor + MAX_BATCH_EVENTS);
    while (cursor < end && packer.chars < MAX_BATCH_CHARS) packer.add(log.read(++cursor));
    tableChars += packer.chars;
    isAsked = false;
    const { texts: added, ...tables } = packer.packed;
    const lengths = added.map((text) => text.length);
    post({ type: 'events', after, last: cursor, dropped, serial: ++serial, follows, lengths, ...tables }, [
      '\n',
      ...added,
    ]);
  };

  const sendIfAsked = (): void => {
    isScheduled = false;
    if (isAsked && cursor < log.last) sendBatch();
  };

  log.onAppend = () => {
    if (!isAsked || isScheduled) return;
    isScheduled = true;
    setTimeout(sendIfAsked, BATCH_DELAY_MS);
  };

  const obey = (command: PanelCommand): void => {
    if (command.log !== undefined && command.log !== log.id) return;
    if (command.type === 'discover') post({ type: 'hello' });
    else if (command.type === 'read') {
      if (!Number.isSafeInteger(command.after)) return;
      if (command.follows !== serial) forgetTexts();
      cursor = command.after;
      isListening = isAsked = true;
      // A backlog goes at once. A trickle waits for company.
      if (log.last - cursor >= MAX_BATCH_EVENTS) sendBatch();
      else if (cursor < log.last) log.onAppend?.();
    } else if (command.type === 'clear') {
      clearedThrough = Math.min(Number(command.through) || 0, log.last);
      log.forgetThrough(clearedThrough);
      tableChars = Number.POSITIVE_INFINITY;
    } else if (command.type === 'stop') {
      isListening = isAsked = false;
      forgetTexts();
    }
    onCommand?.(command, post);
  };

  window.addEventListener(TO_PAGE, (event) => {
    try {
      obey(JSON.parse((event as CustomEvent<string>).detail));
    } catch {
      // Any script can raise this event. What is not a command must not reach the app's error handlers.
    }
  });
  // A page that is leaving cannot wait to be asked.
  window.addEventListener('pagehide', () => {
    while (isListening && cursor < log.last) sendBatch();
  });
  post({ type: 'hello' });
}

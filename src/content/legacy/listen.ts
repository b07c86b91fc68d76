import { DEFAULT_LIMITS, EventLog } from '../../page-log/event-log';
import { publishLog } from '../../page-log/publish';
import { randomId } from '../../protocol/messages';
import { ObservedOperations } from './observed-operations';
import { fieldsOf } from './read-event';
import { LegacyTranslator } from './translator';

const REFUSAL = 'This client uses @urql/devtools. Import devtoolsExchange from urql-lens to do this.';

function startLog(): LegacyTranslator {
  const log = new EventLog(randomId(), DEFAULT_LIMITS);
  publishLog(log, (command, post) => {
    if (command.type === 'act') post({ type: 'reply', request: command.request, error: REFUSAL });
  });
  return new LegacyTranslator(log, new ObservedOperations());
}

/** Keeps a log for `@urql/devtools`, which has none, from the first message that it posts to this window. */
export function listenForLegacyExchange(): void {
  let translator: LegacyTranslator | undefined;
  window.addEventListener('message', (event) => {
    if (event.source !== window) return;
    const { source, type, data } = fieldsOf(event.data);
    if (source !== 'exchange' || (type !== 'connection-init' && type !== 'debug-event')) return;
    translator ??= startLog();
    if (type === 'debug-event') translator.translate(fieldsOf(data));
  });
}

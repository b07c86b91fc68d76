import type { LensEvent } from '../../protocol/events';

export function describeEvent(event: LensEvent): string {
  switch (event.type) {
    case 'debug':
      return event.message;
    case 'operation':
      return `Dispatched with the policy ${event.run.policy}`;
    case 'result':
      return ['Delivered to the app', event.stale && 'stale', event.hasNext && 'more to come']
        .filter(Boolean)
        .join(', ');
    case 'teardown':
      return event.byExchange ? 'An exchange ended it' : 'The app stopped listening';
    case 'reexecute':
      return `Asked to run again as ${event.policy}`;
    case 'join':
      return 'Another call joined it';
    case 'leave':
      return 'A subscriber left';
    case 'send':
      return 'fetch was called';
    case 'response':
      return `${event.status} ${event.statusText}`;
    case 'thrown':
      return event.during === 'result' ? 'The app threw as it handled the result' : 'An exchange threw';
    case 'override':
      return event.override ? `Overridden: ${event.override}` : 'The override ended';
    default:
      return '';
  }
}

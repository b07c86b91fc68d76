import type { EventOf, LensEvent, RunInfo } from '../protocol/events';
import { hasData } from './values';

/** What one client's queries have been seen to travel by. */
export interface Transport {
  /** One query over HTTP settles it, because a cache or a local resolver may answer the others. */
  type?: 'http' | 'other';
  /** By operation key, the newest run that an override took. */
  overriddenRuns?: Record<number, number>;
}

const HTTP_EVENT = /^fetch(Request|Success|Error)$/;

/** Whether a result had to be waited for, and came from no cache. With no HTTP request, another transport brought it. */
export const cameFromAfar = ({ sync, outcome }: EventOf<'result'>): boolean =>
  !sync && outcome !== 'hit' && outcome !== 'partial';

function isAnsweredFromAfar(event: LensEvent, run: RunInfo, { overriddenRuns }: Transport): boolean {
  return event.type === 'result' && overriddenRuns?.[run.key] !== run.id && hasData(event.data) && cameFromAfar(event);
}

/** Takes one of the client's events. Returns the same object if the event says nothing new. */
export function transportAfter(transport: Transport, event: LensEvent): Transport {
  const run = 'run' in event ? event.run : undefined;
  // A production build reports no requests, so there the lack of one means nothing.
  if (transport.type === 'http' || run?.kind !== 'query' || !run.client.debug) return transport;
  if (event.type === 'debug' && HTTP_EVENT.test(event.name)) return { type: 'http' };
  if (transport.type) return transport;
  if (event.type === 'override')
    return { overriddenRuns: { ...transport.overriddenRuns, [run.key]: event.override ? run.id : -1 } };
  return isAnsweredFromAfar(event, run, transport) ? { type: 'other' } : transport;
}

/** The hook takes the schema at `fetch`. By any other way it would come back through the app's cache. */
export const whyNotIntrospect = (transport: Transport | undefined): string | undefined =>
  transport?.type === 'other'
    ? 'This client answers queries without HTTP, so its cache would keep the introspection result. Open a schema file instead.'
    : undefined;

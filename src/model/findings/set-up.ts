import type { Detector } from './detector';
import { clientKey, type FindingList } from './finding-list';

/** Faults in the list of exchanges, which the client or the hook reports outright. */
export function detectSetUpFaults(findings: FindingList): Detector {
  return {
    onMisplaced(client, { after }) {
      const message =
        after === 'cache'
          ? `In ${client.label}, the devtools exchange comes after a cache, so cached operations never reach it.`
          : `In ${client.label}, the devtools exchange comes after fetchExchange, so no query or mutation reaches it.`;
      const runs = [...client.active].flatMap((operation) => operation.runs.slice(-1)).slice(-1);
      findings.report('exchange-order', clientKey(client), message, runs).stack = client.stack;
    },

    onDebug(run, { name }) {
      if (name !== 'fallbackCatch') return;
      const { client, kind, label } = run.operation;
      const message = `No exchange handled the ${kind} ${label}, so it will never get a result.`;
      findings.report('unhandled', `${clientKey(client)} ${kind}`, message, [run]);
    },
  };
}

import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';

/** The hook reports this outright. */
function watch({ report }: FindingTools): Watcher {
  return {
    onMisplaced(client, { after }) {
      const message =
        after === 'cache'
          ? `In ${client.label}, the devtools exchange comes after a cache, so cached operations never reach it.`
          : `In ${client.label}, the devtools exchange comes after fetchExchange, so no query or mutation reaches it.`;
      const runs = [...client.active].flatMap((operation) => operation.runs.slice(-1)).slice(-1);
      report(clientKey(client), message, runs).stack = client.stack;
    },
  };
}

export const exchangeOrder: FindingRule = {
  type: 'exchange-order',
  title: 'Devtools exchange is not first',
  fix: 'Put it first. Anywhere else it cannot override operations, or see results that the app is not waiting for.',
  example: 'exchanges: [devtoolsExchange, cacheExchange, fetchExchange]',
  watch,
};

import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';

/** urql ends every chain with an exchange of its own, which announces what nothing before it took. */
function watch({ report }: FindingTools): Watcher {
  return {
    onDebug(run, { name }) {
      if (name !== 'fallbackCatch') return;
      const { client, kind, label } = run.operation;
      const message = `No exchange handled the ${kind} ${label}, so it will never get a result.`;
      report(`${clientKey(client)} ${kind}`, message, [run]);
    },
  };
}

export const unhandled: FindingRule = {
  type: 'unhandled',
  title: 'No exchange handled an operation',
  fix: 'Add fetchExchange for queries and mutations. For subscriptions, add subscriptionExchange or set fetchSubscriptions.',
  example:
    'new Client({ url, fetchSubscriptions: true, exchanges: [devtoolsExchange, cacheExchange, fetchExchange] });',
  watch,
};

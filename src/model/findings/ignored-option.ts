import { bindingOf } from '../callers';
import { clientKey } from '../finding-list';
import { ignoredOptionsOf } from '../ignored-options';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import type { Finding, Fix, Run } from '../types';
import { mutationWithContext, queryWithChangingVariables, queryWithContext } from '../wording/snippets';

const HEADERS = "{ fetchOptions: { headers: { 'x-language': 'fi' } } }";

const AUTH_EXCHANGE = `const auth = authExchange(async (utils) => {
  let token = await getToken();
  return {
    addAuthToOperation: (operation) => utils.appendHeaders(operation, { authorization: token }),
    didAuthError: (error) => error.response?.status === 401,
    refreshAuth: async () => void (token = await getToken()),
  };
});
const client = new Client({ url, exchanges: [devtoolsExchange, cacheExchange, auth, fetchExchange] });`;

function watch({ report }: FindingTools): Watcher {
  const check = (run: Run): void => {
    const { client, label, kind } = run.operation;
    for (const { option, sentence, isSure } of ignoredOptionsOf(run)) {
      if (!isSure) continue;
      // `fetchOptions` is the client's as a rule, so it is one fault for all operations.
      const fault = `${clientKey(client)} ${option} ${option === 'fetchOptions' ? '' : label}`;
      const finding = report(fault, [`In ${label}, `, ...sentence, '.'], [run]);
      finding.variant = option === 'headers' && kind === 'mutation' ? 'mutation-headers' : option;
      finding.binding ??= bindingOf(run);
    }
  };
  return {
    onSend: check,
    onResult: ({ run }) => void (!run.requests.length && run.results.length === 1 && check(run)),
  };
}

function fixFor({ guide, variant, binding }: Finding): Fix {
  if (variant === 'variables')
    return {
      text: 'Change the variables of the hook or call itself. The argument of reexecute is a context, which has no variables.',
      code: queryWithChangingVariables(binding),
    };
  if (variant === 'fetchOptions')
    return {
      text: 'Use authExchange, from @urql/exchange-auth, for headers that have to be awaited.',
      code: AUTH_EXCHANGE,
    };
  return { text: guide.fix, code: (variant === 'headers' ? queryWithContext : mutationWithContext)(binding, HEADERS) };
}

export const ignoredOption: FindingRule = {
  type: 'ignored-option',
  title: 'urql ignores an option',
  fix: 'Put headers under fetchOptions. These take the place of the client’s own fetchOptions.',
  example: queryWithContext(undefined, HEADERS),
  fixFor,
  watch,
};

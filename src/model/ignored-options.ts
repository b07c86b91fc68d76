import { classNameOf, decodeValue, isRecord, Placeholder, toJsonText } from '../protocol/decode-value';
import { VARIABLES } from '../protocol/renamed-secrets';
import { headersOf, payloadOf } from './requests';
import { isSameValue } from './same-value';
import type { Run } from './types';
import { code, quoteValue } from './wording/quotes';
import type { Sentence } from './wording/sentence';

export interface IgnoredOption {
  option: 'variables' | 'headers' | 'fetchOptions' | 'requestPolicy' | 'fetchPolicy' | 'pollInterval';
  sentence: Sentence;
  /** The request shows that no exchange made use of it either. */
  isSure: boolean;
}

const SUSPECT = /"(variables|headers|fetchPolicy|pollInterval)":|async ƒ|Promise/;
const POLICIES = ['cache-first', 'cache-only', 'network-only', 'cache-and-network'];
const URQLS_HEADERS = ['accept', 'content-type'];

function variablesOption(run: Run, given: unknown): IgnoredOption | undefined {
  const own = decodeValue(run.info.variables);
  if (!isRecord(given) || !isRecord(own)) return undefined;
  const [request] = run.requests;
  const sent = request ? payloadOf(request) : '';
  const isLost = ([name, value]: [string, unknown]): boolean =>
    !isSameValue(value, own[name]) && !sent.includes(`"${name}":${toJsonText(value)}`);
  if (!Object.entries(given).some(isLost)) return undefined;
  const sentence = [
    'urql ignores ',
    code('context.variables'),
    ', so it ran with ',
    quoteValue(own, VARIABLES),
    ' and not ',
    quoteValue(given, VARIABLES),
    '. Change the hook’s own variables',
  ];
  return { option: 'variables', sentence, isSure: true };
}

function headersOption({ requests: [request] }: Run, given: unknown): IgnoredOption | undefined {
  if (!request || !isRecord(given)) return undefined;
  const sent = headersOf(request);
  const lost = Object.keys(given).find((name) => !sent.has(name.toLowerCase()));
  if (!lost) return undefined;
  const sentence = [
    'urql ignores ',
    code('context.headers'),
    ', so the request has no ',
    code(lost.slice(0, 60)),
    ' header. Headers belong in ',
    code('fetchOptions'),
  ];
  return { option: 'headers', sentence, isSure: true };
}

function fetchOptionsOption(
  { requests: [request], events, startTick }: Run,
  given: unknown,
): IgnoredOption | undefined {
  const isAsync =
    given instanceof Placeholder
      ? /^(async ƒ|Promise)/.test(given.text)
      : isRecord(given) && classNameOf(given) === 'Promise';
  if (!request || !isAsync) return undefined;
  // An exchange of the app's own may await it. Then the request comes later, and has more than urql's own headers.
  const announced = events.find((event) => event.type === 'debug' && event.name === 'fetchRequest');
  const hasMore = [...headersOf(request).keys()].some((name) => !URQLS_HEADERS.includes(name));
  if (announced?.tick !== startTick && hasMore) return undefined;
  const sentence = [
    code('fetchOptions'),
    ' is async, and urql does not await it, so the request went without those options. Use ',
    code('authExchange'),
  ];
  return { option: 'fetchOptions', sentence, isSure: true };
}

function policyOption({ info }: Run): IgnoredOption | undefined {
  // A mutation's context may carry any policy, and an operation made without the client has none.
  if (info.kind !== 'query' || info.policy === 'undefined' || POLICIES.includes(info.policy)) return undefined;
  const sentence = [
    quoteValue(info.policy, []),
    ' is no request policy of urql’s, so its caches take it as cache-first',
  ];
  return { option: 'requestPolicy', sentence, isSure: false };
}

const foreignOption = (
  option: 'fetchPolicy' | 'pollInterval',
  given: unknown,
  instead: string,
): IgnoredOption | undefined =>
  given === undefined
    ? undefined
    : {
        option,
        sentence: ['urql has no ', code(option), ` option. Unless an exchange of yours reads it, ${instead}`],
        isSure: false,
      };

/** What the app put in a run's context in the belief that urql reads it. */
export function ignoredOptionsOf(run: Run): IgnoredOption[] {
  if (run.cause.type !== 'app' || run.isPeek) return [];
  const decoded = run.context && SUSPECT.test(run.context) ? decodeValue(run.context) : undefined;
  const context = isRecord(decoded) ? decoded : undefined;
  return [
    context && variablesOption(run, context.variables),
    headersOption(run, context?.headers),
    fetchOptionsOption(run, context?.fetchOptions),
    policyOption(run),
    foreignOption('fetchPolicy', context?.fetchPolicy, 'use requestPolicy'),
    foreignOption('pollInterval', context?.pollInterval, 'poll with a timer'),
  ].filter((option) => !!option);
}

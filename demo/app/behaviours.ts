import type { OperationContext, RequestPolicy } from 'urql';
import { API_URL } from './clients.ts';
import * as documents from './documents.ts';
import { delay, describe, type Scenario, type ScenarioGroup, watch } from './scenario.ts';

const POLICY_HINTS: Record<RequestPolicy, string> = {
  'cache-only': 'Reads Stats and never asks the server',
  'cache-first': 'Reads Stats, and asks the server on a miss',
  'cache-and-network': 'Shows cached Stats as stale while it asks the server',
  'network-only': 'Asks the server for Stats',
};

const policies = Object.entries(POLICY_HINTS).map(
  ([policy, hint]): Scenario => ({
    id: `policy-${policy}`,
    label: policy,
    hint,
    run: async (client) =>
      describe(await client.query(documents.Stats, {}, { requestPolicy: policy as RequestPolicy })),
  }),
);

async function timesServerSaw(name: string): Promise<number> {
  const names: string[] = await (await fetch('/operation-names.json')).json();
  return names.filter((seen) => seen === name).length;
}

const caching: Scenario[] = [
  {
    id: 'cache-hit',
    label: 'Cache hit',
    hint: 'Reads Todos again, with no request',
    run: async (client) => describe(await client.query(documents.Todos, {})),
  },
  {
    id: 'invalidate',
    label: 'Invalidation',
    hint: 'AddTodo returns a Todo, so the list updates',
    run: async (client) => describe(await client.mutation(documents.AddTodo, { text: 'Water the plants' })),
  },
  {
    id: 'field-miss',
    label: 'One more field',
    hint: 'Asks for the cached todos and their notes; Graphcache misses on that field',
    run: async (client) => describe(await client.query(documents.TodoNotes, {})),
  },
  {
    id: 'number-or-string',
    label: '1 or "1"',
    hint: 'Asks for one label by a number and by a string, which the cache tells apart',
    async run(client) {
      await client.query(documents.Label, { id: 1 });
      return describe(await client.query(documents.Label, { id: '1' }));
    },
  },
];

const failures: Scenario[] = [
  {
    id: 'graphql-error',
    label: 'GraphQL error',
    hint: 'The server answers with an error and no data',
    run: async (client) => describe(await client.query(documents.Billing, {}, { requestPolicy: 'network-only' })),
  },
  {
    id: 'partial-data',
    label: 'Partial data',
    hint: 'One field fails and the rest arrive',
    run: async (client) => describe(await client.query(documents.Attachment, {}, { requestPolicy: 'network-only' })),
  },
  {
    id: 'network-error',
    label: 'Network error',
    hint: 'The server answers 503',
    async run(client) {
      const context = { url: `${API_URL}?failures=Infinity`, requestPolicy: 'network-only' } as const;
      return describe(await client.query(documents.Unreachable, {}, context));
    },
  },
  {
    id: 'retry',
    label: 'Retry',
    hint: 'Fails twice, then succeeds',
    async run(client) {
      const context = { url: `${API_URL}?failures=2`, requestPolicy: 'network-only', mayRetry: true } as const;
      return describe(await client.query(documents.Flaky, {}, context));
    },
  },
  {
    id: 'abort',
    label: 'Abort',
    hint: 'Starts a slow query and gives up on it',
    async run(client) {
      const before = await timesServerSaw('SlowReport');
      const subscription = client.query(documents.SlowReport, {}).subscribe(() => {});
      // Give up only once the server has the request, so that both sides count it.
      for (let tries = 0; tries < 50; tries++) {
        await delay(300);
        if ((await timesServerSaw('SlowReport')) > before) break;
      }
      subscription.unsubscribe();
      return 'Gave up on SlowReport';
    },
  },
];

// urql aborts a multipart response once it has the last part, and leaves the resulting rejection unhandled.
const readToTheEnd: Partial<OperationContext> = {
  requestPolicy: 'network-only',
  fetch: (url, init) => fetch(url, { ...init, signal: null }),
};

const streams: Scenario[] = [
  {
    id: 'subscription',
    label: 'Subscription',
    hint: 'Takes three results over server-sent events, then unsubscribes',
    async run(client) {
      const { result, unsubscribe } = await watch(
        client.subscription(documents.OnTick, {}),
        ({ data }) => data?.tick === 3,
      );
      unsubscribe();
      return describe(result);
    },
  },
  {
    id: 'defer',
    label: '@defer',
    hint: 'A slow field follows the rest',
    run: async (client) => describe(await client.query(documents.Estimate, {}, readToTheEnd)),
  },
  {
    id: 'stream',
    label: '@stream',
    hint: 'A list arrives an item at a time',
    run: async (client) => describe(await client.query(documents.Activity, {}, readToTheEnd)),
  },
];

const others: Scenario[] = [
  {
    id: 'custom-event',
    label: 'Custom event',
    hint: "The app's own exchange dispatches a debug event",
    run: async (client) => describe(await client.query(documents.Traced, {}, { traceId: 'a1b2c3' })),
  },
  {
    id: 'anonymous',
    label: 'Anonymous query',
    hint: 'A query with no name',
    run: async (client) => describe(await client.query(documents.Anonymous, {})),
  },
  {
    id: 'login',
    label: 'Log in',
    hint: 'Sends a password and an authorization header, which the panel hides',
    async run(client) {
      const variables = { username: 'demo', password: 'demo-password' };
      const fetchOptions = { headers: { authorization: 'Bearer demo-bearer-token' } };
      const { data, error } = await client.mutation(documents.Login, variables, { fetchOptions });
      return error?.message ?? `Logged in as ${data?.login.username}`;
    },
  },
];

export const behaviours: ScenarioGroup[] = [
  { title: 'Caching', scenarios: caching },
  { title: 'Request policies', scenarios: policies },
  { title: 'Failures', scenarios: failures },
  { title: 'Streams', scenarios: streams },
  { title: 'More', scenarios: others },
];

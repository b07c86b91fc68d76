import { setTimeout as sleep } from 'node:timers/promises';
import { Client, type Exchange, gql, makeResult, type Operation, type OperationResult } from '@urql/core';
import { cacheExchange } from '@urql/exchange-graphcache';
import { filter, makeSubject, map, merge, pipe } from 'wonka';
import { withDevtools } from '../src/graphcache/index.ts';
import { STORE_WRITE } from '../src/protocol/graphcache.ts';
import { figure, interleave, judged, median, printTable } from './report.ts';

const SIZES = [2000, 20_000] as const;
const PAGE_SIZE = 10;
const REPEATS = 200;
const MAX_RATIO = 2;

const PAGE = gql`query Page($page: Int) { rows(page: $page) { id count name note isDone price owner } }`;
const MOVED = gql`subscription Moved { moved { id count } }`;
const mutationOf = (field: string) => gql(`mutation ($count: Int) { ${field}(count: $count) { id count } }`);

const row = (id: number, count = 0) => ({
  __typename: 'Row',
  id: String(id),
  count,
  name: `Row ${id}`,
  note: null,
  isDone: false,
  price: 1.5,
  owner: 'Ada',
});

type Work = (count: number) => void;

/** A client on a server that answers at once, with `size` entities in its store and one query in use. */
async function filledClient(
  create: typeof cacheExchange,
  size: number,
  hasStorage: boolean,
): Promise<Record<string, Work>> {
  const published = makeSubject<OperationResult>();
  let subscription: Operation | undefined;
  const answer = (operation: Operation): OperationResult => {
    const { page, count } = operation.variables as { page: number; count: number };
    const changed = row(1, count);
    const rows = (): object[] => Array.from({ length: PAGE_SIZE }, (_, index) => row(page * PAGE_SIZE + index));
    return makeResult(operation, {
      data: operation.kind === 'query' ? { rows: rows() } : { edit: changed, guess: changed, update: changed },
    });
  };
  const isAnswered = (operation: Operation): boolean => {
    if (operation.kind === 'subscription') subscription = operation;
    return operation.kind === 'query' || operation.kind === 'mutation';
  };
  const server: Exchange = () => (operations$) =>
    merge([published.source, pipe(operations$, filter(isAnswered), map(answer))]);
  const cache = create({
    storage: hasStorage ? { readData: async () => ({}), writeData: async () => {} } : undefined,
    optimistic: { guess: ({ count }) => row(1, -Number(count)) },
    updates: {
      Mutation: {
        update(_result, { count }, store) {
          store.writeFragment(gql`fragment _ on Row { id price }`, { id: '2', price: count });
          store.invalidate('Query', 'rows', { page: -1 });
        },
      },
    },
  });
  const client = new Client({ url: '/', exchanges: [cache, server] });
  let writes = 0;
  client.subscribeToDebugTarget?.(({ type }) => {
    if (type === STORE_WRITE) writes++;
  });
  await sleep(1);
  for (let page = 0; page < size / PAGE_SIZE; page++)
    client
      .query(PAGE, { page })
      .subscribe(() => {})
      .unsubscribe();
  client.query(PAGE, { page: 5 }).subscribe(() => {});
  if (create !== cacheExchange && !writes)
    throw new Error('withDevtools reports nothing, so there is nothing to time.');

  let last = 0;
  const mutate = (field: string): Work => {
    const document = mutationOf(field);
    return () => client.mutation(document, { count: ++last }).subscribe(() => {});
  };
  const hit: Work = (count) => client.readQuery(PAGE, { page: 10 + (count % 100) });
  if (hasStorage) return { 'Cache hit, with storage': hit, 'Mutation, with storage': mutate('edit') };
  return {
    Mutation: mutate('edit'),
    'Optimistic mutation': mutate('guess'),
    'Mutation with an updater': mutate('update'),
    'Cache hit': hit,
    // It comes last, since an open subscription changes how Graphcache layers each write.
    'Subscription event'() {
      if (!subscription) client.subscription(MOVED, {}).subscribe(() => {});
      if (subscription) published.next(makeResult(subscription, { data: { moved: row(3, ++last) }, hasNext: true }));
    },
  };
}

/** The median of many, in microseconds, so that neither a collection nor another process counts. */
async function timeOf(work: Work): Promise<number> {
  const times: number[] = [];
  for (let count = 0; count < REPEATS; count++) {
    const start = performance.now();
    work(count);
    times.push((performance.now() - start) * 1000);
    await undefined;
  }
  await sleep(1);
  return median(times);
}

/** What `withDevtools` costs the page for one small change, in a small store and in a large one. It needs no browser. */
export async function measureStoreCost({ rounds }: { rounds: number }): Promise<void> {
  // A Vite build earlier in this process sets it to production, where `withDevtools` does nothing.
  process.env.NODE_ENV = 'development';
  const rows: string[][] = [];
  for (const hasStorage of [false, true]) {
    const subjects = [await filledClient(cacheExchange, SIZES[1], hasStorage)];
    for (const size of SIZES) subjects.push(await filledClient(withDevtools(cacheExchange), size, hasStorage));
    for (const name of Object.keys(subjects[0] ?? {})) {
      const samples = await interleave(subjects, rounds, (subject) => timeOf(subject[name] as Work));
      const [plain = 0, small = 0, large = 0] = samples.map(median);
      const ratio = judged(`${figure(large / small)}×`, large / small <= MAX_RATIO, `≤ ${MAX_RATIO}×`);
      rows.push([name, ...[plain, small, large].map((time) => `${figure(time)} µs`), ratio]);
    }
  }
  const [small, large] = SIZES.map((size) => size.toLocaleString('en'));
  printTable(
    'withDevtools, in Node',
    ['One entity', `Without, ${large} entities`, `With, ${small}`, `With, ${large}`, 'Ratio'],
    rows,
  );
}

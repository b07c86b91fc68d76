import { Client, cacheExchange, fetchExchange } from '@urql/core';
import type { LensEvent, RunInfo } from '../src/protocol/events.ts';
import { remembering } from '../src/protocol/remembering.ts';
import { createRecorder } from '../src/recording/index.ts';
import { readRecording } from '../src/recording/read-file.ts';
import { writeRecording } from '../src/recording/write-file.ts';

const ITEMS = 'query Items($page: Int) { items(page: $page) { id title done } }';
const SAVE = 'mutation Save($id: Int) { save(id: $id) { id done } }';
const STEPS = 1500;
const BUSY_PAGES = 10;
const WATCHED_PAGES = 5;

/** Stands in each result for the number of the round, so that no round repeats another's data. */
const ROUND = '<round>';

/** A real client's traffic: queries that miss and hit, and mutations that refetch the watched ones. */
export async function recordRound(): Promise<LensEvent[]> {
  let answers = 0;
  const fetch = async (_url: unknown, init?: RequestInit): Promise<Response> => {
    const { id, page } = JSON.parse(init?.body as string).variables;
    const item = (id: number): object => ({ __typename: 'Item', id, title: `${ROUND} ${answers++}`, done: false });
    return Response.json({
      data: page === undefined ? { save: item(id) } : { items: [0, 1, 2].map((at) => item(page * 3 + at)) },
    });
  };
  const recorder = createRecorder();
  const fetchOptions = { headers: { authorization: 'Bearer made-up-for-the-benchmark' } };
  const exchanges = [recorder.exchange, cacheExchange, fetchExchange];
  const client = new Client({ url: '/', fetch, fetchOptions, preferGetMethod: false, exchanges });
  const watched = Array.from({ length: WATCHED_PAGES }, (_, page) =>
    client.query(ITEMS, { page: STEPS + page }).subscribe(() => {}),
  );
  for (let step = 0; step < STEPS; step++) {
    if (step % 101 === 100) await client.mutation(SAVE, { id: step });
    else await client.query(ITEMS, { page: step % 2 ? step : step % BUSY_PAGES });
  }
  for (const { unsubscribe } of watched) unsubscribe();
  return readRecording(recorder.save({ keepCredentials: true })).events;
}

/** The file of one client that goes through the round again and again, until it has `total` events. */
export function repeatRound(round: readonly LensEvent[], total: number): string {
  const spanMs = (round.at(-1)?.at ?? 0) - (round[0]?.at ?? 0) + 1000;
  const events: LensEvent[] = [];
  for (let turn = 0; events.length < total; turn++) {
    // A round has fewer runs and ticks than events, so one shift keeps all of their numbers apart.
    const shift = turn * round.length;
    const runOf = remembering((run: RunInfo) => ({ ...run, id: run.id + shift }));
    for (const event of round) {
      if (events.length === total || (turn && event.type === 'client')) continue;
      const copy: Record<string, unknown> = { ...event, at: event.at + turn * spanMs };
      for (const field of ['seq', 'tick', 'reexecute', 'dispatching', 'delivering'])
        if (typeof copy[field] === 'number') copy[field] += shift;
      if (copy.run) copy.run = runOf(copy.run as RunInfo);
      if (typeof copy.data === 'string') copy.data = copy.data.replaceAll(ROUND, `Round ${turn},`);
      events.push(copy as unknown as LensEvent);
    }
  }
  return writeRecording({ savedAt: events.at(-1)?.at ?? 0, events }, { keepCredentials: true });
}

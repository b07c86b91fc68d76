import type { Consequence, NoteRule, RunLookup } from '../rule';
import type { Run } from '../types';
import { hasData } from '../values';
import { Scene } from './fact';
import { hasReport, reportOf } from './reports';
import { storeEventsOf } from './store-notes';

const MAX_LISTED = 20;

/** The latest runs of the queries that were showing data, and that Graphcache did not ask to be read again. */
const untouched = new WeakMap<Run, Run[]>();

export function leftAloneBy(run: Run, runById: RunLookup): Run[] {
  const scene = new Scene(run, run.start, runById);
  return (untouched.get(run) ?? []).filter((query) => runById(query.id) && !scene.hasSetOff(query));
}

/** The queries that a mutation or subscription dropped from Graphcache, and those that it left alone. */
export const graphcacheConsequences: NoteRule = (runById) => ({
  onResult({ run, event, isSimulated }) {
    const { client, kind } = run.operation;
    if (kind === 'query' || client.cache !== 'graphcache' || client.info.mode === 'legacy') return;
    if (isSimulated || !hasData(event.data)) return;
    const runs: Run[] = [];
    for (const { kind, runs: own, lastResult } of client.active) {
      const latest = own.at(-1);
      const last = latest?.events.at(-1);
      const isAskedAgain = last?.type === 'reexecute' && last.tick === event.tick;
      if (kind !== 'query' || latest?.end === undefined || isAskedAgain || !hasData(lastResult?.event.data)) continue;
      if (runs.push(latest) >= MAX_LISTED) break;
    }
    untouched.set(run, runs);
  },

  consequencesOf(run) {
    if (run.operation.kind === 'query' || run.operation.client.cache !== 'graphcache') return [];
    const rows: Consequence[] = [];
    const event = storeEventsOf(run).findLast(hasReport);
    const keys = (event && reportOf(event)?.account?.dropped) ?? [];
    const at = event?.at ?? 0;
    const wasInUse = ({ operation }: Run): boolean =>
      operation.lifetimes.some(({ start, end }) => start <= at && (end === undefined || end > at));
    const dropped = new Scene(run, at, runById).queries(keys).filter((query) => !wasInUse(query));
    if (dropped.length)
      rows.push({
        label: 'Dropped',
        runs: dropped.slice(0, MAX_LISTED),
        sentence: ['Not in use, so fetched again when next asked for.'],
      });
    const leftAlone = leftAloneBy(run, runById);
    if (leftAlone.length)
      rows.push({ label: 'Left alone', runs: leftAlone, sentence: ['In use, but reading nothing that changed.'] });
    return rows;
  },
});

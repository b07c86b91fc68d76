import { decodeValue, isRecord, toJsonText } from '../../protocol/decode-value';
import type { DocumentInfo } from '../documents';
import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import { openRequest } from '../run-fold';
import type { Client, Run } from '../types';
import { lastWordOf } from './type-names';

const MIN_REQUESTS = 10;
const AT_ONCE_MS = 250;
const PAGING = /^(page|offset|skip|after|before|cursor|first|last|limit|take|start|end|from|to|size|token)$/;

interface Burst {
  runs: number[];
  varying?: string[];
}

function leaves(value: unknown, path: string, found: Map<string, string>): Map<string, string> {
  if (isRecord(value))
    for (const [name, item] of Object.entries(value)) leaves(item, path ? `${path}.${name}` : name, found);
  else found.set(path, toJsonText(value));
  return found;
}

function varyingVariables(runs: Run[]): string[] {
  const sets = runs.map((run) => leaves(decodeValue(run.info.variables), '', new Map()));
  const paths = new Set(sets.flatMap((set) => [...set.keys()]));
  const isPaging = (path: string): boolean =>
    path.split('.').some((name) => PAGING.test(lastWordOf(name)) || /^pag(e[A-Z_](?![Ii][Dd])|ing|ination)/.test(name));
  return [...paths].filter((path) => !isPaging(path) && new Set(sets.map((set) => set.get(path))).size >= MIN_REQUESTS);
}

function watch({ report, runById }: FindingTools): Watcher {
  const bursts = new WeakMap<Client, WeakMap<DocumentInfo, Burst>>();

  return {
    onSend(run, { at }) {
      const { client, document, kind, label } = run.operation;
      // A burst of refetches repeats a fan-out that was reported when the app first asked.
      if (kind !== 'query' || run.requests.length > 1 || run.cause.type === 'invalidation') return;
      const byDocument = bursts.get(client) ?? new WeakMap<DocumentInfo, Burst>();
      bursts.set(client, byDocument);
      let burst = byDocument.get(document);
      const first = runById(burst?.runs[0]);
      if (!burst || !first || !openRequest(first) || at - first.start > AT_ONCE_MS) burst = { runs: [] };
      byDocument.set(document, burst);
      const count = burst.runs.push(run.id);
      const evidence = count === MIN_REQUESTS ? burst.runs.flatMap((id) => runById(id) ?? []) : [run];
      if (count === MIN_REQUESTS) burst.varying = varyingVariables(evidence);
      if (!burst.varying?.length) return;
      const message = `${label} was requested ${count} times at once, each with its own ${burst.varying.join(', ')}.`;
      report(`${clientKey(client)} ${label}`, message, evidence);
    },
  };
}

export const fanOut: FindingRule = {
  type: 'fan-out',
  title: 'One request for each item',
  fix: 'Fetch the items in the parent query and pass them down with a fragment, or ask for all the ids in one query.',
  example: 'query Todos { todos { id ...TodoItem } }',
  watch,
};

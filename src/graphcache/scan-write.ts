import type { Operation, OperationResult } from '@urql/core';
import type { SentEntity } from '../protocol/graphcache';
import type { SentAccount, SentReport } from '../protocol/graphcache-report';
import { isObject } from '../protocol/is-object';
import { accountOf } from './account';
import { type CacheCall, type CallbackRun, isThenable } from './activity';
import { describeCall, touchCall } from './cache-calls';
import { differencesIn } from './differences';
import { touchDroppedTypes } from './dropped-types';
import { ensure, selectorOf } from './fields';
import { type LoggedMiss, ReadTracer } from './read-tracer';
import { rootTypeOf } from './root-fields';
import { type StoreView, sendCallback } from './store-view';
import { Touches } from './touches';

/** A write that Graphcache has just made: of a response, or of a mutation's optimistic update. */
export interface Write {
  operation: Operation;
  /** The number that it will be reported under. */
  number: number;
  /** Absent for an optimistic update. */
  response?: OperationResult;
  /** What Graphcache passed on for the response. Absent if the write threw. */
  delivered?: OperationResult;
  runs: readonly CallbackRun[];
  looseCalls: readonly CacheCall[];
  /** Whose optimistic layers went with this write: the mutation's own, or all that were left. */
  confirms?: 'own' | 'all';
  logged?: LoggedMiss;
}

export interface Scanned {
  entities: SentEntity[];
  collected: number[];
  report?: SentReport;
  /** A later event may name this write by its number, so it is reported even if it changed nothing. */
  isNamed?: boolean;
}

const MAX_UPDATERS = 5;
const MAX_CALLS = 12;

const errorPathsOf = (result: OperationResult | undefined): string[] | undefined =>
  result?.error?.graphQLErrors?.flatMap(({ path }) => (path?.length ? `${path.join('.')}.` : []));

/** Touches what the updaters wrote, and describes it. An updater of a type runs once for each entity of that type. */
function scanUpdaters(view: StoreView, write: Write, response: Touches, updated: Touches): SentAccount['updaters'] {
  const { variables, kind } = write.operation;
  const isOptimistic = !write.response;
  const stored = {
    has: (key: string, at: string) => response.has(key, at) || !!updated.byKey.get(key)?.sources.length,
  };
  const updaters = new Map<string, SentAccount['updaters'][number]>();
  for (const run of write.runs) {
    const isListed = kind !== 'query' && (run.role === 'updater' || run.calls.length);
    const updater = isListed
      ? ensure(updaters, `${run.typename}.${run.fieldName}`, () => ({ ...sendCallback(run), calls: [], callCount: 0 }))
      : undefined;
    if (updater && isThenable(run.returned)) updater.isAsync = true;
    for (const call of run.calls) {
      if (updater && updater.callCount++ < MAX_CALLS) updater.calls.push(describeCall(call, view, variables, stored));
      touchCall(call, view, updated, isOptimistic);
    }
  }
  for (const call of write.looseCalls) touchCall(call, view, updated, isOptimistic);
  return [...updaters.values()].slice(-MAX_UPDATERS);
}

/** Works out what a write changed, and brings the mirror up to date. Call it inside the probe. */
export function scanWrite(view: StoreView, write: Write): Scanned {
  const { cache, rootKey, mirror, predictions } = view;
  const { operation, number, runs, confirms, delivered } = write;
  const { kind, variables } = operation;
  const isOptimistic = !write.response;
  const data: unknown = write.response?.data;
  const selector = selectorOf(operation);
  const rootType = kind === 'query' ? rootKey : rootTypeOf(kind, view.options);
  const root = { selector, selections: selector.root, key: kind === 'query' ? rootKey : null, typename: rootType };

  const response = new Touches(cache, rootKey);
  response.written({ ...root, data, errorPaths: errorPathsOf(write.response) });
  for (const { role, fieldName, returned } of runs)
    if (role === 'optimistic') response.written({ ...root, data: { [fieldName]: returned }, isOptimistic });
  const updated = new Touches(cache, rootKey);
  const updaters = scanUpdaters(view, write, response, updated);

  const touches = new Touches(cache, rootKey);
  touches.add(response);
  touches.add(updated);
  const own = confirms && predictions.touch(touches, operation.key);
  if (confirms === 'all') predictions.touch(touches);
  // Collection goes first, or an entity that it took would pass for one that this write dropped.
  const collected = mirror.collect(cache, touches);
  const droppedTypes = kind === 'mutation' ? touchDroppedTypes(view, { selector, rootType, data }, touches) : [];
  const { entities, changes } = mirror.compare(cache, {
    touches,
    write: number,
    variables,
    isOptimistic,
    confirms: !!confirms,
  });
  if (isOptimistic) predictions.note(operation.key, changes);

  const report: SentReport = {};
  const trace = (): ReadTracer => new ReadTracer(view, selector, variables, write.logged, response);
  if (kind !== 'query' && (isOptimistic || (delivered && (data || own)))) {
    const lasting = own ? predictions.lasting(changes, own, mirror) : changes;
    const facts = { operation, selector, data, isOptimistic, write: number, updated, response, runs, changes: lasting };
    report.account = {
      ...accountOf(view, { ...facts, predictions: own }),
      updaters,
      droppedTypes: droppedTypes.map(({ key, ...type }) => ({ ...type, on: view.nameOf(key) })),
    };
  }
  if (delivered && isObject(data)) {
    const differences = differencesIn(view, {
      selector,
      rootType,
      sent: data,
      got: delivered.data,
      write: number,
      response,
      updated,
      trace,
    });
    if (differences.length) report.differences = differences;
    if (kind === 'query' && delivered.data) view.queries.set(operation.key, trace().query().reading);
  }
  if (confirms === 'all') predictions.clear();
  const isNamed = !!write.response?.error || updated.byKey.size > 0;
  return { entities, collected, isNamed, report: report.account || report.differences ? report : undefined };
}

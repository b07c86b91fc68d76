import type { Client, Exchange, ExchangeInput, Operation, OperationResult } from '@urql/core';
import { filter, merge, type Source, share, tap } from 'wonka';
import { quietly } from '../client-hook/quietly';
import { STORE_SNAPSHOT, type StoreEvent } from '../protocol/graphcache';
import { Activity } from './activity';
import type { GraphcacheOptions } from './api';
import { GraphcacheLog } from './graphcache-log';
import { createProbe } from './probe';
import { StoreReporter } from './store-reporter';
import { UNSUPPORTED } from './store-sender';
import { StoreView } from './store-view';
import { watchCache } from './watch-cache';
import { watchOptions } from './watch-options';

const PUSH = 1;

/** Like `tap`, once everything downstream has dealt with the value. */
const tapAfter =
  <Value>(listener: (value: Value) => void, source: Source<Value>): Source<Value> =>
  (sink) =>
    source((signal) => {
      sink(signal);
      if (signal && signal.tag === PUSH) listener(signal[0]);
    });

const usesStore = ({ kind, context }: Operation): boolean =>
  (kind === 'query' || kind === 'mutation') && context.requestPolicy !== 'network-only';

/** Graphcache, with everything that goes in and out of it shown to a reporter. Each client gets its own. */
export function observeStore(
  createCache: (options: GraphcacheOptions) => Exchange,
  options: GraphcacheOptions,
): Exchange {
  // The name becomes the `source` of debug events.
  return function cacheExchange({ client, forward, dispatchDebug }) {
    // Graphcache takes each of these now, and from then on looks inside them.
    const { keys, globalIDs, resolvers, updates, optimistic, schema, logger } = options;
    const probe = createProbe(client);
    const activity = new Activity();
    const log = new GraphcacheLog(logger);
    const activeQueries = new Set<number>();
    let reporter: StoreReporter | undefined;
    let hasSaidUnsupported = false;

    /** The first probe fetches the store. A Graphcache with no `directives` option does not answer it. */
    const open = (): StoreReporter | undefined => {
      if (reporter || !activity.isOn) return reporter;
      probe.inspect((cache, rootKey) => {
        const view = new StoreView(
          cache,
          rootKey,
          { keys, globalIDs, resolvers, updates, optimistic, schema },
          activity,
          activeQueries,
        );
        watchCache(cache, activity);
        log.guard(cache);
        reporter = new StoreReporter(view, probe, log, dispatchDebug);
      });
      activity.isOn = !!reporter;
      if (!reporter) probe.withdraw();
      return reporter;
    };

    const entering = quietly((operation: Operation) => {
      if (!activity.isOn) return;
      log.entering(operation);
      if (operation.kind === 'query') activeQueries.add(operation.key);
      else if (operation.kind === 'teardown') activeQueries.delete(operation.key);
      if (usesStore(operation)) open()?.starting(operation);
    });
    const dispatched = quietly((operation: Operation) => reporter?.dispatched(operation));
    const read = quietly((operation: Operation, result?: OperationResult) => reporter?.read(operation, result));
    const forwarded = quietly((operation: Operation) => {
      reporter?.forwarded(operation);
      // It is said again where the panel would otherwise advise adding `withDevtools`.
      if (activity.isOn || operation.kind === 'teardown' || (hasSaidUnsupported && operation.kind === 'query')) return;
      hasSaidUnsupported = true;
      dispatchDebug({ ...UNSUPPORTED, operation });
    });
    const arriving = quietly((result: OperationResult) => open()?.starting(result.operation, result));
    const leaving = quietly((result: OperationResult) => {
      reporter?.leaving(result);
      if (result.operation.kind === 'mutation' && !result.hasNext) log.mutationEnded(result.operation);
    });
    activity.onFailure = quietly((...failure: Parameters<StoreReporter['failed']>) => reporter?.failed(...failure));

    /** The probe never goes further. Graphcache would wait for its response, so it is told that none will come. */
    const isTheApps = (operation: Operation): boolean => {
      if (!probe.owns(operation)) return true;
      if (operation.kind !== 'teardown') Promise.resolve().then(quietly(probe.withdraw));
      return false;
    };

    // The model passes over a stack frame of this name, to find who asked for a re-execution.
    function tappedReexecute(operation: Operation): void {
      if (!probe.owns(operation)) client.reexecuteOperation(operation);
    }

    const input: ExchangeInput = {
      client: Object.assign(Object.create(client) as Client, { reexecuteOperation: tappedReexecute }),
      forward: (operations$) => share(tap(arriving)(forward(tap(forwarded)(filter(isTheApps)(operations$))))),
      dispatchDebug(event) {
        if (probe.owns(event.operation)) return;
        dispatchDebug(event);
        if (event.type === 'cacheMiss') read(event.operation);
        else if (event.type === 'cacheHit') read(event.operation, (event.data as { value?: OperationResult })?.value);
      },
    };

    const graphcache = createCache(watchOptions(options, activity, { logger: log.logger, directive: probe.directive }))(
      input,
    );
    log.created();
    const snapshot = (): StoreEvent[] => reporter?.snapshot() ?? (activity.isOn ? [] : [UNSUPPORTED]);
    Reflect.defineProperty(client, STORE_SNAPSHOT, { value: snapshot, configurable: true });

    return (operations$) => {
      const results$ = graphcache(share(merge([tapAfter(dispatched, tap(entering)(operations$)), probe.operations$])));
      return tap(leaving)(filter((result: OperationResult) => !probe.owns(result.operation))(results$));
    };
  };
}

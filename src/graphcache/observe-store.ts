import type { Client, Exchange, ExchangeInput, Operation, OperationResult } from '@urql/core';
import { filter, merge, type Source, share, tap } from 'wonka';
import { quietly } from '../client-hook/quietly';
import type { GraphcacheOptions } from './api';
import { createProbe } from './probe';
import { StoreReporter } from './store-reporter';
import { watchUpdaters } from './watch-updaters';

const PUSH = 1;

/** Like `tap`, once everything downstream has dealt with the value. */
const tapAfter =
  <Value>(listener: (value: Value) => void, source: Source<Value>): Source<Value> =>
  (sink) =>
    source((signal) => {
      sink(signal);
      if (signal && signal.tag === PUSH) listener(signal[0]);
    });

/** Graphcache, with everything that goes in and out of it shown to a reporter. Each client gets its own. */
export function observeStore(
  createCache: (options: GraphcacheOptions) => Exchange,
  options: GraphcacheOptions,
): Exchange {
  // The name becomes the `source` of debug events.
  return function cacheExchange({ client, forward, dispatchDebug }) {
    const probe = createProbe(client);
    const reporter = new StoreReporter(options, probe, dispatchDebug);
    const logged = quietly((severity: string, message: string) => reporter.logged(severity, message));
    const read = quietly((operation: Operation, result?: OperationResult) => reporter.read(operation, result));
    const dispatched = quietly((operation: Operation) => reporter.dispatched(operation));
    const forwarded = quietly((operation: Operation) => reporter.forwarded(operation));
    const leaving = quietly((result: OperationResult) => reporter.leaving(result));

    // The model passes over a stack frame of this name, to find who asked for a re-execution.
    function tappedReexecute(operation: Operation): void {
      if (!probe.owns(operation)) client.reexecuteOperation(operation);
    }

    const input: ExchangeInput = {
      client: Object.assign(Object.create(client) as Client, { reexecuteOperation: tappedReexecute }),
      forward: (operations$) =>
        share(tap((result: OperationResult) => reporter.arriving(result))(forward(tap(forwarded)(operations$)))),
      dispatchDebug(event) {
        if (probe.owns(event.operation)) return;
        dispatchDebug(event);
        if (event.type === 'cacheMiss') read(event.operation);
        else if (event.type === 'cacheHit') read(event.operation, (event.data as { value?: OperationResult })?.value);
      },
    };

    const graphcache = createCache({
      ...options,
      ...watchUpdaters(options, reporter),
      directives: { ...options.directives, ...probe.directives },
      logger(severity, message) {
        logged(severity, message);
        if (options.logger) options.logger(severity, message);
        else if (severity !== 'debug') console[severity](message);
      },
    })(input);
    reporter.created();

    return (operations$) => {
      const results$ = graphcache(share(merge([tapAfter(dispatched, operations$), probe.operations$])));
      return tap(leaving)(filter((result: OperationResult) => !probe.owns(result.operation))(results$));
    };
  };
}

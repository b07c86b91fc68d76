import type { Client, ExchangeIO, Operation, OperationResult } from '@urql/core';
import { filter, makeSubject, merge, type Source, type Subject, subscribe } from 'wonka';

/** A place in a client's chain of exchanges. It passes everything on until something is put there. */
export interface VacantExchange {
  exchange: ExchangeIO;
  /** The client's operations, each before any exchange has seen it. */
  starts: Source<Operation>;
  fill(around: (forward: ExchangeIO) => ExchangeIO): void;
}

/** urql joins its exchanges once, as the client is constructed, so a hook that starts later needs its place kept. */
export function vacantExchange(client: Client, forward: ExchangeIO): VacantExchange {
  const starts = makeSubject<Operation>();
  const operations = { in: makeSubject<Operation>(), out: makeSubject<Operation>() };
  const results = { in: makeSubject<OperationResult>(), out: makeSubject<OperationResult>() };
  let isFilled = false;
  subscribe(starts.next)(client.operations$);

  const detour = <Value>(source: Source<Value>, way: Record<'in' | 'out', Subject<Value>>): Source<Value> => {
    const goesStraight = (value: Value): boolean => {
      if (isFilled) way.in.next(value);
      return !isFilled;
    };
    return merge([way.out.source, filter(goesStraight)(source)]);
  };

  return {
    starts: starts.source,
    exchange: (operations$) => detour(forward(detour(operations$, operations)), results),
    fill(around) {
      const rest: ExchangeIO = (operations$) => {
        subscribe(operations.out.next)(operations$);
        return results.in.source;
      };
      subscribe(results.out.next)(around(rest)(operations.in.source));
      isFilled = true;
    },
  };
}

import { decodeValue } from '../../protocol/decode-value';
import { STORE_WRITE } from '../../protocol/graphcache';
import { customTypesIn } from '../entities/store-events';
import { clientKey } from '../finding-list';
import { isRootType } from '../findings/type-names';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import type { Client, Finding, Operation, Run } from '../types';
import { forEachObject, hasData } from '../values';
import { warningOf } from './warnings';

interface TypeUse {
  /** The id of a run in which the type came with an id. */
  keyedIn?: number;
  /** For each place that selected it without one, the id of a run. */
  unkeyedIn: Map<string, number>;
}

interface ClientTypes {
  uses: Map<string, TypeUse>;
  custom: Set<string>;
  /** The types of the responses that have not been judged yet. */
  touched: Set<string>;
  /** The types that have a finding, each with the run of Graphcache's warning if that is all that it rests on. */
  reported: Map<string, { finding: Finding; run: Run } | undefined>;
}

function watch({ report, withdraw, runById }: FindingTools): Watcher {
  const byClient = new WeakMap<Client, ClientTypes>();
  const lastSeen = new WeakMap<Operation, string>();

  const typesOf = (client: Client): ClientTypes => {
    const types = byClient.get(client) ?? {
      uses: new Map(),
      custom: new Set(),
      touched: new Set(),
      reported: new Map(),
    };
    byClient.set(client, types);
    return types;
  };

  const noteResponse = (run: Run, data: string): void => {
    const { operation } = run;
    const { uses, touched } = typesOf(operation.client);
    if (lastSeen.get(operation) === data) return;
    lastSeen.set(operation, data);
    forEachObject(decodeValue(data), (object, path) => {
      const typename = object.__typename;
      if (typeof typename !== 'string' || isRootType(typename) || !path.length) return;
      const use: TypeUse = uses.get(typename) ?? { unkeyedIn: new Map() };
      uses.set(typename, use);
      touched.add(typename);
      if ('id' in object || '_id' in object) use.keyedIn = run.id;
      else use.unkeyedIn.set(`${operation.label} at ${path.join('.')}`, run.id);
    });
  };

  // This waits for the write of the response, which says whether its types have custom keys.
  const judge = ({ operation: { client } }: Run): void => {
    if (client.cache !== 'graphcache') return;
    const { uses, custom, touched, reported } = typesOf(client);
    for (const typename of touched) {
      const { keyedIn, unkeyedIn } = uses.get(typename) as TypeUse;
      if (keyedIn === undefined || custom.has(typename)) continue;
      for (const [place, id] of unkeyedIn) {
        const message =
          `${typename} is selected without its id in ${place}. ` +
          `Unless it has a custom key, Graphcache stores that as a separate copy, which updates to the ${typename} miss.`;
        const runs = [runById(id), runById(keyedIn)].filter((evidence) => !!evidence);
        const warned = reported.get(typename);
        if (warned) withdraw(warned.finding, warned.run);
        reported.set(typename, undefined);
        report(`${clientKey(client)} ${typename} ${place}`, message, runs).typename = typename;
      }
      unkeyedIn.clear();
    }
    touched.clear();
  };

  return {
    // Responses, since Graphcache leaves the typenames that it added out of its own results.
    onDebug(run, event) {
      const { name, data, detail, hasNext } = event;
      const { client, kind } = run.operation;
      if (name === STORE_WRITE) for (const typename of customTypesIn(detail)) typesOf(client).custom.add(typename);
      const isWhole = !hasNext || kind === 'subscription';
      if (name === 'fetchSuccess' && hasData(data) && isWhole && client.cache !== 'document') noteResponse(run, data);
      const warning = warningOf(event);
      const { unkeyedType } = warning ?? {};
      if (!warning || !unkeyedType || typesOf(client).reported.has(unkeyedType)) return;
      const finding = report(`${clientKey(client)} ${unkeyedType}`, warning.sentence, [run]);
      finding.typename = unkeyedType;
      typesOf(client).reported.set(unkeyedType, { finding, run });
    },
    onResult: ({ run }) => judge(run),
    onEnd: judge,
  };
}

export const missingKey: FindingRule = {
  type: 'missing-key',
  title: 'Entity selected without its id',
  fix: 'Select id wherever the type appears, or tell Graphcache how to key it. A type with no identity of its own gets a key of null.',
  example: 'cacheExchange({ keys: { User: (user) => user.email, Address: () => null } });',
  watch,
};

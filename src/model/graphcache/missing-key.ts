import { decodeValue } from '../../protocol/decode-value';
import { STORE_WRITE } from '../../protocol/graphcache';
import { customTypesIn } from '../entities/store-events';
import { clientKey } from '../finding-list';
import { isRootType } from '../findings/type-names';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import type { Client, Operation } from '../types';
import { forEachObject, hasData } from '../values';

interface TypeUse {
  /** The id of a run in which the type came with an id. */
  keyedIn?: number;
  /** For each place that selected it without one, the id of a run. */
  unkeyedIn: Map<string, number>;
}

function watch({ report, runById }: FindingTools): Watcher {
  const usesByClient = new WeakMap<Client, Map<string, TypeUse>>();
  const lastSeen = new WeakMap<Operation, string>();
  const customTypes = new WeakMap<Client, string[]>();

  return {
    // Responses, since Graphcache leaves the typenames that it added out of its own results.
    onDebug(run, { name, data, detail, hasNext }) {
      const { operation } = run;
      const { client } = operation;
      if (name === STORE_WRITE && !customTypes.has(client)) customTypes.set(client, customTypesIn(detail));
      const isWhole = !hasNext || operation.kind === 'subscription';
      if (name !== 'fetchSuccess' || !hasData(data) || !isWhole || client.cache === 'document') return;
      if (lastSeen.get(operation) === data) return;
      lastSeen.set(operation, data);
      const uses = usesByClient.get(client) ?? new Map<string, TypeUse>();
      usesByClient.set(client, uses);
      const touched = new Set<string>();
      forEachObject(decodeValue(data), (object, path) => {
        const typename = object.__typename;
        if (typeof typename !== 'string' || isRootType(typename) || !path.length) return;
        const use: TypeUse = uses.get(typename) ?? { unkeyedIn: new Map() };
        uses.set(typename, use);
        touched.add(typename);
        if ('id' in object || '_id' in object) use.keyedIn = run.id;
        else use.unkeyedIn.set(`${operation.label} at ${path.join('.')}`, run.id);
      });
      if (client.cache !== 'graphcache') return;
      for (const typename of touched) {
        const { keyedIn, unkeyedIn } = uses.get(typename) as TypeUse;
        if (keyedIn === undefined || customTypes.get(client)?.includes(typename)) continue;
        for (const [place, id] of unkeyedIn) {
          const message =
            `${typename} is selected without its id in ${place}. ` +
            `Unless it has a custom key, Graphcache stores that as a separate copy, which updates to the ${typename} miss.`;
          const runs = [runById(id), runById(keyedIn)].filter((evidence) => !!evidence);
          report(`${clientKey(client)} ${typename} ${place}`, message, runs);
        }
        unkeyedIn.clear();
      }
    },
  };
}

export const missingKey: FindingRule = {
  type: 'missing-key',
  title: 'Entity selected without its id',
  fix: 'Select id wherever the type appears, or tell Graphcache how to key it.',
  example: 'cacheExchange({ keys: { User: (user) => user.email } });',
  watch,
};

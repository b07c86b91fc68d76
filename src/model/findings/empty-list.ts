import { decodeValue, isRecord } from '../../protocol/decode-value';
import { isActive } from '../document-cache';
import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import type { Client, Operation } from '../types';
import { forEachObject, hasData, stringsAt } from '../values';
import { isNamedAfter, isRootType } from './type-names';

const GENERIC_LIST = /^(edges|nodes|items|results|data|list|entries)$/;
const MAX_LISTS = 20;

function emptyListsIn(data: string): string[][] {
  const paths = new Map<string, string[]>();
  forEachObject(decodeValue(data), (object, path) => {
    for (const [field, value] of Object.entries(object)) {
      if (Array.isArray(value) && !value.length && paths.size < MAX_LISTS)
        paths.set(`${path}.${field}`, [...path, field]);
    }
  });
  return [...paths.values()];
}

/** The type that a path held when the same document was answered with a list that was not empty. */
function typeSeenAt(operation: Operation, path: string[]): unknown {
  let value = decodeValue(operation.lastResult?.previous?.data);
  for (const field of path) {
    const next: unknown = isRecord(value) ? value[field] : undefined;
    value = Array.isArray(next) ? next[0] : next;
  }
  return isRecord(value) ? value.__typename : undefined;
}

/** An empty list names no type, so the type is taken from an earlier result or, failing that, the field's name. */
function watch({ report }: FindingTools): Watcher {
  const candidates = new WeakMap<Client, Map<Operation, { data: string; lists?: [string[], unknown][] }>>();

  return {
    onResult({ run: { operation }, event: { data }, isSimulated }) {
      if (operation.kind !== 'query' || !hasData(data) || isSimulated) return;
      const known = candidates.get(operation.client) ?? new Map();
      candidates.set(operation.client, known);
      if (known.get(operation)?.data === data) return;
      if (operation.cached && data.includes(':[]')) known.set(operation, { data });
      else known.delete(operation);
    },

    onDebug(mutation, { name, error }) {
      if (name !== 'cacheInvalidation' || mutation.operation.kind !== 'mutation' || error !== undefined) return;
      const typenames = mutation.invalidation?.typenames.filter((typename) => !isRootType(typename)) ?? [];
      const known = candidates.get(mutation.operation.client);
      if (!known || !typenames.length) return;
      for (const [operation, candidate] of known) {
        const query = operation.runs.at(-1);
        if (!query) known.delete(operation);
        if (!query || !isActive(operation) || operation.cached?.invalidatedBy !== undefined) continue;
        if (stringsAt(query.context, 'additionalTypenames').length) continue;
        candidate.lists ??= emptyListsIn(candidate.data).map((path) => [path, typeSeenAt(operation, path)]);
        for (const [path, seenType] of candidate.lists) {
          const field = path.findLast((step) => !GENERIC_LIST.test(step)) ?? '';
          const typename = typenames.find((type) => type === seenType || isNamedAfter(field, type));
          if (!typename) continue;
          const message =
            `${operation.label} did not refetch when ${mutation.operation.label} returned ${typename}. ` +
            `Its list ${path.join('.')} is empty, so the cache does not know that it holds ${typename}.`;
          const fault = `${clientKey(operation.client)} ${operation.label} ${typename}`;
          report(fault, message, [operation.cached?.result.run ?? query, mutation]).typename = typename;
        }
      }
    },
  };
}

export const emptyList: FindingRule = {
  type: 'empty-list',
  title: 'Empty list was not refetched',
  fix: 'Tell the document cache which type the query holds, even while the list is empty.',
  example: `const context = useMemo(() => ({ additionalTypenames: ['Todo'] }), []);
const [result] = useQuery({ query, context });`,
  fixFor: ({ guide, typename = 'Todo' }) => ({ text: guide.fix, code: guide.example.replace('Todo', () => typename) }),
  watch,
};

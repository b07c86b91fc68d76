import { decodeValue } from '../../protocol/decode-value';
import type { EncodedValue } from '../../protocol/events';
import { blindSpotsAfter, typenameAt } from '../blind-spots';
import { bindingOf } from '../callers';
import type { DocumentInfo } from '../documents';
import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import type { Run } from '../types';
import { forEachObject } from '../values';
import { queryWithContext, typenamesOption } from '../wording/snippets';
import { idsGivenTo, typesWithIds } from './given-ids';
import { OwnRefetches } from './own-refetch';
import { firstWordOf, isNamedAfter, isRootType } from './type-names';

const GENERIC_LIST = /^(edges|nodes|items|results|data|list|entries)$/;
const CREATES = /^(add|create|insert|new)$/;
const EDITS = /^(update|edit|set|toggle|rename|delete|remove)$/;

/** Whether the mutation returned an entity of this type that it was not given, and that no query in use holds. */
function madeNew(mutation: Run, data: EncodedValue | undefined, typename: string): boolean {
  const verbs = mutation.operation.document.rootFields.map(firstWordOf);
  const isOwnId = (name: string): boolean =>
    /^_?ids?$/.test(name) || isNamedAfter(name.replace(/_?ids?$/i, ''), typename);
  // An app may choose the id of what it creates.
  const given = verbs.some((verb) => CREATES.test(verb))
    ? []
    : idsGivenTo(mutation).flatMap(([name, id]) => (isOwnId(name) ? id : []));
  const returned: unknown[] = [];
  forEachObject(
    decodeValue(data),
    (object) => void (object.__typename === typename && returned.push(object.id ?? object._id)),
  );
  const holders = [...mutation.operation.client.active].filter(({ cached }) => cached?.typenames.has(typename));
  const isHeld = (id: string): boolean =>
    holders.some(({ cached }) => typesWithIds(cached?.result.event.data, [id]).includes(typename));
  if (verbs.every((verb) => EDITS.test(verb))) return false;
  return returned
    .slice(0, 20)
    .some((id) => (id === undefined ? !given.length : !given.includes(String(id)) && !isHeld(String(id))));
}

/** An empty list names no type, so the type is taken from another result or, failing that, the field's name. */
function watch({ report, withdraw, runById }: FindingTools): Watcher {
  const lastFull = new WeakMap<DocumentInfo, number>();
  const refetches = new OwnRefetches();

  return {
    onStart: (run) => refetches.started(run),

    onResult({ run, event }) {
      if (run.requests.length && run.operation.cached && event.data?.includes(':[{'))
        lastFull.set(run.operation.document, run.id);
    },

    onDebug(mutation, { name, error, data, at }) {
      if (name !== 'cacheInvalidation' || mutation.operation.kind !== 'mutation' || error !== undefined) return;
      const typenames = mutation.invalidation?.typenames.filter((typename) => !isRootType(typename)) ?? [];
      for (const [query, { kind, path, typename: ownType }] of typenames.length ? blindSpotsAfter(mutation) : []) {
        if (kind !== 'list') continue;
        const { client, label, document } = query.operation;
        const seen =
          ownType ?? typenameAt(decodeValue(runById(lastFull.get(document))?.results.at(-1)?.event.data), path);
        const field = path.findLast((step) => !GENERIC_LIST.test(step)) ?? '';
        const typename = typenames.find((type) => type === seen || isNamedAfter(field, type));
        if (!typename || !madeNew(mutation, data, typename)) continue;
        const message =
          `${label} did not refetch when ${mutation.operation.label} returned ${typename}. ` +
          `Its list ${path.join('.')} is empty, so the cache does not know that it holds ${typename}.`;
        const finding = report(`${clientKey(client)} ${label} ${typename}`, message, [query, mutation]);
        Object.assign(finding, { typename, binding: bindingOf(query) });
        const ids = [mutation.id, query.id];
        refetches.expect(client, at, [query.operation], () => {
          for (const run of ids.flatMap((id) => runById(id) ?? [])) withdraw(finding, run);
        });
      }
    },
  };
}

export const emptyList: FindingRule = {
  type: 'empty-list',
  title: 'Empty list was not refetched',
  fix: 'Tell the document cache which type the query holds, even while the list is empty.',
  example: queryWithContext(undefined, typenamesOption(undefined)),
  fixFor: ({ guide, binding, typename }) => ({
    text: guide.fix,
    code: queryWithContext(binding, typenamesOption(typename)),
  }),
  watch,
};

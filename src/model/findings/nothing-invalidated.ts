import { decodeValue, isRecord } from '../../protocol/decode-value';
import { bindingOf } from '../callers';
import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import type { Operation } from '../types';
import { stringsAt } from '../values';
import { mutationWithContext, typenamesOption } from '../wording/snippets';
import { idsGivenTo, typesWithIds } from './given-ids';
import { OwnRefetches } from './own-refetch';
import { firstWordOf, isNamedAfter, isRootType, lastWordOf } from './type-names';

const REMOVES = /^(delete|remove|destroy|archive)$/;

/** `logOut` and `trackView` rightly return `true`, so it takes a name that says data changed. */
function changesCachedData(operation: Operation, held: readonly string[]): boolean {
  return operation.document.rootFields.some(
    (field) =>
      REMOVES.test(firstWordOf(field)) ||
      REMOVES.test(lastWordOf(field)) ||
      (/^(add|create|insert|update|edit|set|toggle|rename|move|clear)$/.test(firstWordOf(field)) &&
        held.some((typename) => isNamedAfter(field, typename))),
  );
}

function watch({ report, withdraw, runById }: FindingTools): Watcher {
  const refetches = new OwnRefetches();

  return {
    onStart: (run) => refetches.started(run),

    onResult({ run, event }) {
      const { operation, invalidation, id } = run;
      if (operation.kind !== 'mutation' || event.error !== undefined || !invalidation?.typenames.every(isRootType))
        return;
      const inUse = invalidation.untouched.flatMap((query) => runById(query)?.operation ?? []);
      const held = inUse.flatMap(({ cached }) => [...(cached?.typenames ?? [])]);
      if (stringsAt(run.context, 'additionalTypenames').length || !changesCachedData(operation, held)) return;
      const data = decodeValue(event.data);
      const didSucceed =
        isRecord(data) && Object.entries(data).some(([field, value]) => field !== '__typename' && value);
      if (!didSucceed) return;
      const message = `${operation.label} returned no object with a __typename, so the document cache invalidated nothing.`;
      const finding = report(`${clientKey(operation.client)} ${operation.label}`, message, [run]);
      const ids = idsGivenTo(run).map(([, given]) => given);
      const typesIn = ({ cached }: Operation): string[] => typesWithIds(cached?.result.event.data, ids);
      const named = held.find((typename) =>
        operation.document.rootFields.some((field) => isNamedAfter(field, typename)),
      );
      const typename = named ?? inUse.flatMap(typesIn)[0];
      Object.assign(finding, { typename, binding: bindingOf(run) });
      const holders = inUse.filter(({ cached }) => typename && cached?.typenames.has(typename));
      refetches.expect(operation.client, event.at, holders, () => {
        const mutation = runById(id);
        if (mutation) withdraw(finding, mutation);
      });
    },
  };
}

export const nothingInvalidated: FindingRule = {
  type: 'nothing-invalidated',
  title: 'Mutation invalidated nothing',
  fix: 'Return the changed object from the mutation, or name its type when you run it.',
  example: mutationWithContext(undefined, typenamesOption(undefined)),
  fixFor: ({ guide, binding, typename }) => ({
    text: guide.fix,
    code: mutationWithContext(binding, typenamesOption(typename)),
  }),
  watch,
};

import { decodeValue, isRecord } from '../../protocol/decode-value';
import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import type { Run } from '../types';
import { stringsAt } from '../values';
import { firstWordOf, isNamedAfter, isRootType, lastWordOf } from './type-names';

const REMOVES = /^(delete|remove|destroy|archive)$/;

/** `logOut` and `trackView` rightly return `true`, so it takes a name that says data changed. */
function changesCachedData({ operation, invalidation }: Run): boolean {
  const held = invalidation?.untouched.flatMap((query) => [...(query.cached?.typenames ?? [])]) ?? [];
  return operation.document.rootFields.some(
    (field) =>
      REMOVES.test(firstWordOf(field)) ||
      REMOVES.test(lastWordOf(field)) ||
      (/^(add|create|insert|update|edit|set|toggle|rename|move|clear)$/.test(firstWordOf(field)) &&
        held.some((typename) => isNamedAfter(field, typename))),
  );
}

function watch({ report }: FindingTools): Watcher {
  return {
    onResult({ run, event }) {
      const { operation, invalidation } = run;
      if (operation.kind !== 'mutation' || event.error !== undefined || !invalidation?.typenames.every(isRootType))
        return;
      if (stringsAt(run.context, 'additionalTypenames').length || !changesCachedData(run)) return;
      const data = decodeValue(event.data);
      const didSucceed =
        isRecord(data) && Object.entries(data).some(([field, value]) => field !== '__typename' && value);
      if (!didSucceed) return;
      const message = `${operation.label} returned no object with a __typename, so the document cache invalidated nothing.`;
      report(`${clientKey(operation.client)} ${operation.label}`, message, [run]);
    },
  };
}

export const nothingInvalidated: FindingRule = {
  type: 'nothing-invalidated',
  title: 'Mutation invalidated nothing',
  fix: 'Return the changed object from the mutation, or name its type when you run it.',
  example: "deleteTodo({ id }, { additionalTypenames: ['Todo'] });",
  watch,
};

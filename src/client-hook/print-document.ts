import { createRequest, type Operation } from '@urql/core';

let unkeyed = 0;

/**
 * The text of a document's definitions, which is what urql sends. The text in its `loc` may be something else: the whole
 * file with `graphql-tag/loader`, and nothing after a trip through JSON.
 *
 * Older cores export no printer, but every core prints a document that has no `loc` when it first sees its key. urql's
 * keys are whole numbers, so our copy is never taken for one of the app's documents.
 */
export function printDocument(query: Operation['query']): string | undefined {
  const { kind, definitions, __key: key } = query as Operation['query'] & { __key?: number };
  try {
    const copy = { kind, definitions, __key: key === undefined ? ++unkeyed + 0.25 : key + 0.5 };
    if (definitions.length) return createRequest(copy, {}).query.loc?.source.body;
  } catch {
    // A persisted document may have been stripped of what a printer needs.
  }
  return query.loc?.source?.body;
}

import { type ASTNode, print } from '@0no-co/graphql.web';
import { encodeValue, MAX_VALUE_CHARS } from '../../protocol/encode-value';
import type { EncodedValue, RunInfo } from '../../protocol/events';
import { isObject } from '../../protocol/is-object';

export type Fields = Record<string, unknown>;

/** Any script on the page can post these messages, so nothing about their shape is taken for granted. */
export const fieldsOf = (value: unknown): Fields => (isObject(value) ? value : {});

export const textOf = (value: unknown): string => (typeof value === 'string' ? value.slice(0, MAX_VALUE_CHARS) : '');

const encoded = (value: unknown): EncodedValue | undefined => (value === undefined ? undefined : encodeValue(value));

/** An operation's URL without its parameters, which may be secret or differ by operation. */
export const endpointOf = (context: unknown): string =>
  textOf(fieldsOf(context).url)
    .slice(0, 200)
    .replace(/[?#].*|^\w+:\/\/([^/]*@)?/gs, '');

/** A location's text may be a whole file of operations, or have been lost on the way through JSON. */
function documentOf(query: Fields): string {
  const { name, body } = fieldsOf(fieldsOf(query.loc).source);
  try {
    // urql's own name for a text that it printed.
    return (name === 'gql' && textOf(body)) || textOf(print(query as unknown as ASTNode));
  } catch {
    return textOf(body);
  }
}

export function describeOperation(operation: Fields): Omit<RunInfo, 'client' | 'id' | 'key'> | undefined {
  const { kind } = operation;
  if (kind !== 'query' && kind !== 'mutation' && kind !== 'subscription') return undefined;
  const query = fieldsOf(operation.query);
  return {
    kind,
    policy: textOf(fieldsOf(operation.context).requestPolicy),
    document: documentOf(query),
    documentId: textOf(query.documentId) || undefined,
    variables: encodeValue(operation.variables ?? {}),
  };
}

/** JSON leaves out the message of an `Error`, unless it is a GraphQL error. */
function withMessages(error: unknown): unknown {
  if (!isObject(error)) return error;
  const { networkError, graphQLErrors } = error;
  const first = Array.isArray(graphQLErrors) ? fieldsOf(graphQLErrors[0]).message : undefined;
  const message = textOf(error.message) || textOf(first) || 'its message is not reported by @urql/devtools';
  if (!networkError) return { ...error, message };
  return { ...error, message, networkError: { message: message.replace('[Network] ', ''), ...fieldsOf(networkError) } };
}

export interface Outcome {
  data?: EncodedValue;
  error?: EncodedValue;
  extensions?: EncodedValue;
}

export const outcomeOf = ({ data, error, extensions }: Fields): Outcome => ({
  data: encoded(data),
  error: encoded(withMessages(error)),
  extensions: encoded(extensions),
});

/** Parts a debug event's data into the result inside it, if there is one, and the rest. */
export function splitDebugData(type: string, data: unknown): { detail?: EncodedValue; result?: Fields } {
  const fields = fieldsOf(data);
  const holder = ['value', 'response'].find((name) => type === 'fetchError' || fieldsOf(fields[name]).operation);
  if (!holder) return { detail: encoded(data) };
  const { [holder]: result, ...rest } = fields;
  return {
    detail: Object.keys(rest).length ? encodeValue(rest) : undefined,
    result: type === 'fetchError' ? { error: result } : fieldsOf(result),
  };
}

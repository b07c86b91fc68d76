import {
  buildClientSchema,
  buildSchema,
  GraphQLError,
  type GraphQLSchema,
  getIntrospectionQuery,
  type IntrospectionQuery,
} from 'graphql';
import { isRecord } from '../../protocol/decode-value';
import type { Actions } from '../../protocol/messages';
import { messageOf } from '../ui/notice';

/** Under a name of its own, so that it never shares a key with the app's own introspection. */
export const INTROSPECTION: Actions['introspect']['input'] = {
  kind: 'query',
  document: getIntrospectionQuery().replace('query IntrospectionQuery', 'query UrqlLensIntrospection'),
  variables: {},
  policy: 'network-only',
};

const BYPASSES_FETCH =
  'This client answered without HTTP, or without its own fetch, so its cache would keep the introspection result. Open a schema file instead.';

// A server's schema may break a rule or two, and still be good for completion.
const LENIENT = { assumeValid: true };

function schemaIn(json: unknown): GraphQLSchema | undefined {
  const data = isRecord(json) && isRecord(json.data) ? json.data : json;
  return isRecord(data) && isRecord(data.__schema)
    ? buildClientSchema(data as unknown as IntrospectionQuery, LENIENT)
    : undefined;
}

/** Both of these throw an error that tells the user what to do. */
export function readIntrospectionAnswer(text: string): GraphQLSchema {
  // A server may wrap its one answer in an event stream or in multipart.
  const json: unknown = JSON.parse(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1));
  const schema = schemaIn(json);
  if (schema) return schema;
  if (isRecord(json) && json.bypassesFetch) throw new Error(BYPASSES_FETCH);
  const message = isRecord(json) && typeof json.error === 'string' ? json.error : '';
  const reason = message.replace(/^\[\w+\] |\n[\s\S]*/g, '').slice(0, 300) || 'The answer held no schema.';
  if (message.startsWith('[Network]')) throw new Error(`The request failed: ${reason}`);
  throw new Error(`Introspection is off on this server, or not allowed for this user: ${reason}`);
}

export function readSchemaFile(name: string, text: string): GraphQLSchema {
  try {
    const schema = /^\s*\{/.test(text) ? schemaIn(JSON.parse(text)) : buildSchema(text, LENIENT);
    if (!schema) throw new Error('It has no __schema field.');
    if (!schema.getQueryType()) throw new Error('It defines no Query type.');
    return schema;
  } catch (error) {
    const line = error instanceof GraphQLError ? error.locations?.[0]?.line : undefined;
    const reason = `${messageOf(error).slice(0, 300)}${line ? ` (line ${line})` : ''}`;
    throw new Error(`${name} is neither a schema in SDL nor an introspection result. ${reason}`);
  }
}

import type { GraphQLSchema } from 'graphql';
import { create } from 'zustand';
import type { ClientInfo } from '../../protocol/events';
import { decodeText } from '../../recording/decode-text';
import { tab } from '../connection/live';
import { messageOf } from '../ui/notice';
import { INTROSPECTION, readIntrospectionAnswer, readSchemaFile } from './read-schema';

const MAX_FILE_BYTES = 50_000_000;

export interface SchemaState {
  schema?: GraphQLSchema;
  /** Where the schema came from. */
  source?: string;
  /** Why the last attempt failed. The schema from before it stays. */
  problem?: string;
  /** Set while an attempt is under way. */
  cancel?(): void;
}

/** By `Target.schemaKey`. */
export const useSchemas = create<Record<string, SchemaState | undefined>>(() => ({}));

async function load(
  key: string,
  source: string,
  read: () => Promise<GraphQLSchema>,
  abort?: () => void,
): Promise<void> {
  const current = (): SchemaState | undefined => useSchemas.getState()[key];
  const set = (state: SchemaState): void =>
    useSchemas.setState({ [key]: { schema: current()?.schema, source: current()?.source, ...state } });
  const cancel = (): void => {
    abort?.();
    set({});
  };
  current()?.cancel?.();
  set({ cancel });
  const outcome = await read().then(
    (schema) => ({ schema, source }),
    (error) => ({ problem: messageOf(error) }),
  );
  if (current()?.cancel === cancel) set(outcome);
}

export function introspect(key: string, client: ClientInfo): void {
  const { request, answer } = tab.act(client, 'introspect', INTROSPECTION);
  const abort = (): void => void tab.act(client, 'cancel', { execution: request }).answer.catch(() => {});
  void load(key, 'the server', async () => readIntrospectionAnswer((await answer) ?? '{}'), abort);
}

export function openSchemaFile(key: string, file: File): void {
  void load(key, file.name, async () => {
    if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is too large to be a schema.`);
    return readSchemaFile(file.name, decodeText(new Uint8Array(await file.arrayBuffer())));
  });
}

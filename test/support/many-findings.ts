import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { createRecorder } from '../../src/recording/index.ts';

/** A recording in which `count` queries each have an ignored option, and then one mutation invalidates nothing. */
export async function recordManyFindings(count) {
  const recorder = createRecorder();
  const client = new Client({
    url: 'http://127.0.0.1/',
    fetch: async (_, { method }) => Response.json({ data: method === 'GET' ? { now: 1 } : { deleteTodo: true } }),
    exchanges: [recorder.exchange, cacheExchange, fetchExchange],
  });
  for (let index = 0; index < count; index++)
    await client.query(`query Now${index}($zone: String) { now(zone: $zone) }`, {}, { variables: { zone: 'UTC' } });
  await client.mutation('mutation DeleteTodo { deleteTodo(id: 1) }', {});
  return recorder.save();
}

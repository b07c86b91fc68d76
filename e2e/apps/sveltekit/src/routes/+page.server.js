import { createClient } from '$lib/client';
import { TodosQuery } from '$lib/documents';

export async function load({ fetch }) {
  const { data } = await createClient(fetch).query(TodosQuery, {});
  return { todos: data.todos };
}

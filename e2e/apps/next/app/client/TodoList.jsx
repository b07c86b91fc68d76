'use client';

import { gql, useQuery } from 'urql';

const TodosQuery = gql`
  query Todos {
    todos { id text }
  }
`;

export function TodoList() {
  const [{ data }, reexecute] = useQuery({ query: TodosQuery });
  return (
    <section>
      <p>{data?.todos.length} todos</p>
      <button type="button" name="refresh" onClick={() => reexecute({ requestPolicy: 'network-only' })}>
        Refresh
      </button>
    </section>
  );
}

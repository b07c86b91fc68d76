import { createQuery, gql } from '@urql/solid';

const TodosQuery = gql`
  query Todos {
    todos { id text }
  }
`;

export function TodoList() {
  const [todos, reexecute] = createQuery({ query: TodosQuery });
  return (
    <section>
      <p>{todos.data?.todos.length} todos</p>
      <button type="button" name="refresh" onClick={() => reexecute({ requestPolicy: 'network-only' })}>
        Refresh
      </button>
    </section>
  );
}

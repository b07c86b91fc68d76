import { gql, useQuery } from '@urql/vue';

const TodosQuery = gql`
  query Todos {
    todos { id text }
  }
`;

export function useTodos() {
  return useQuery({ query: TodosQuery });
}

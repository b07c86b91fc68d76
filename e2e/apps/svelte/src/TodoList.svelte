<script>
import { getContextClient, gql, queryStore } from '@urql/svelte';

const TodosQuery = gql`
  query Todos {
    todos { id text }
  }
`;

const todos = queryStore({ client: getContextClient(), query: TodosQuery });
</script>

<p>{$todos.data?.todos.length} todos</p>
<button type="button" name="refresh" onclick={() => todos.reexecute({ requestPolicy: 'network-only' })}>Refresh</button>

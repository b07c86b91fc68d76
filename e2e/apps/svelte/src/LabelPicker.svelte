<script>
import { getContextClient, gql, queryStore } from '@urql/svelte';

const LabelQuery = gql`
  query Label($id: ID!) {
    label(id: $id) { id name }
  }
`;

const client = getContextClient();
let id = $state(1);
const label = $derived(queryStore({ client, query: LabelQuery, variables: { id } }));
</script>

<p>Edition 0, number {id}: {$label.data?.label.name}</p>
<button type="button" name="next" onclick={() => id++}>Next</button>

<script>
import { Client, cacheExchange, fetchExchange, setContextClient } from '@urql/svelte';
import { devtoolsExchange } from 'urql-lens';
import LabelPicker from './LabelPicker.svelte';
import TodoList from './TodoList.svelte';

setContextClient(new Client({ url: '/graphql', exchanges: [devtoolsExchange, cacheExchange, fetchExchange] }));
</script>

<TodoList />
<LabelPicker />

<script>
import { onMount } from 'svelte';

const { data } = $props();
let isHydrated = $state(false);
onMount(() => {
  isHydrated = true;
});
</script>

<p>{data.todos.length} todos</p>
<p>{data.label.name} {isHydrated ? 'is live' : ''}</p>
<a href="/label?id=2" name="next">Next</a>

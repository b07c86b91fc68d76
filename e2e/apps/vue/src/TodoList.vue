<script setup>
import { useTodos } from './use-todos';

const { data, executeQuery } = useTodos();
</script>

<template>
  <p>{{ data?.todos.length }} todos</p>
  <button type="button" name="refresh" @click="executeQuery({ requestPolicy: 'network-only' })">Refresh</button>
</template>

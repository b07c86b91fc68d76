<script setup>
import LabelPicker from './LabelPicker.vue';
import TodoList from './TodoList.vue';
</script>

<template>
  <TodoList />
  <LabelPicker />
</template>

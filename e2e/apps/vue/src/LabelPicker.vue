<script setup>
import { gql, useQuery } from '@urql/vue';
import { computed, ref } from 'vue';

const LabelQuery = gql`
  query Label($id: ID!) {
    label(id: $id) { id name }
  }
`;

const id = ref(1);
const { data } = useQuery({ query: LabelQuery, variables: computed(() => ({ id: id.value })) });
</script>

<template>
  <p>Edition 0, number {{ id }}: {{ data?.label.name }}</p>
  <button type="button" name="next" @click="id++">Next</button>
</template>

import { gql } from '@urql/core';

export const TodosQuery = gql`
  query Todos {
    todos { id text }
  }
`;

export const LabelQuery = gql`
  query Label($id: ID!) {
    label(id: $id) { id name }
  }
`;

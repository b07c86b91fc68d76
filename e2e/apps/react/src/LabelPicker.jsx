import { useState } from 'react';
import { gql, useQuery } from 'urql';

const LabelQuery = gql`
  query Label($id: ID!) {
    label(id: $id) { id name }
  }
`;

export function LabelPicker() {
  const [id, setId] = useState(1);
  const [{ data }] = useQuery({ query: LabelQuery, variables: { id } });
  return (
    <section>
      <p>
        Edition 0, number {id}: {data?.label.name}
      </p>
      <button type="button" name="next" onClick={() => setId(id + 1)}>
        Next
      </button>
    </section>
  );
}

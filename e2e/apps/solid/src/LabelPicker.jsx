import { createQuery, gql } from '@urql/solid';
import { createSignal } from 'solid-js';

const LabelQuery = gql`
  query Label($id: ID!) {
    label(id: $id) { id name }
  }
`;

export function LabelPicker() {
  const [id, setId] = createSignal(1);
  const [label] = createQuery({ query: LabelQuery, variables: () => ({ id: id() }) });
  return (
    <section>
      <p>
        Edition 0, number {id()}: {label.data?.label.name}
      </p>
      <button type="button" name="next" onClick={() => setId(id() + 1)}>
        Next
      </button>
    </section>
  );
}

import { LabelQuery } from '$lib/documents';

export async function load({ data, parent }) {
  const { client } = await parent();
  const result = await client.query(LabelQuery, { id: 1 });
  return { ...data, label: result.data.label };
}

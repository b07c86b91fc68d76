import { LabelQuery } from '$lib/documents';

export async function load({ data, parent, url }) {
  const { client } = await parent();
  const result = await client.query(LabelQuery, { id: Number(url.searchParams.get('id')) });
  return { ...data, label: result.data.label };
}

import { createClient } from '$lib/client';
import { LabelQuery } from '$lib/documents';

export async function load({ fetch, url }) {
  const { data } = await createClient(fetch).query(LabelQuery, { id: url.searchParams.get('id') });
  return { title: data.label.name };
}

import { Suspense } from 'react';
import { LabelQuery } from '../documents';
import { LabelBadge } from '../LabelBadge';
import { getClient } from '../server-client';

export default async function LabelPage({ searchParams }) {
  const { id } = await searchParams;
  const { data } = await getClient().query(LabelQuery, { id });
  return (
    <main>
      <h1>{data.label.name}</h1>
      <Suspense>
        <LabelBadge id={Number(id)} />
      </Suspense>
    </main>
  );
}

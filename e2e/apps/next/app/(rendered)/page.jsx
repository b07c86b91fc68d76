import Link from 'next/link';
import { Suspense } from 'react';
import { TodosQuery } from './documents';
import { LabelBadge } from './LabelBadge';
import { getClient } from './server-client';

export default async function HomePage() {
  const { data } = await getClient().query(TodosQuery, {});
  return (
    <main>
      <p>{data.todos.length} todos</p>
      <Suspense>
        <LabelBadge id={1} />
      </Suspense>
      <Link href="/label?id=2" name="next">
        Next
      </Link>
    </main>
  );
}

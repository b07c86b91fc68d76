'use client';

import { useQuery } from '@urql/next';
import { useEffect, useState } from 'react';
import { LabelQuery } from './documents';

export function LabelBadge({ id }) {
  const [{ data }] = useQuery({ query: LabelQuery, variables: { id } });
  const [isHydrated, setHydrated] = useState(false);
  useEffect(() => setHydrated(true), []);
  return (
    <p>
      {data?.label.name} {isHydrated && 'is live'}
    </p>
  );
}

import type { ReactNode } from 'react';
import { useQuery } from 'urql';
import { Stats } from './documents.ts';

/** The mistake on show: `context` is a new object on every render, so each render starts the query again. */
export function InlineContext(): ReactNode {
  const [{ data }] = useQuery({ query: Stats, context: { additionalTypenames: ['Todo'] } });
  return data?.stats.total;
}

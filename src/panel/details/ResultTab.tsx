import type { ReactNode } from 'react';
import type { Run } from '../../model/types';
import { ResultView } from '../parts/ResultView';
import { EmptyState } from '../ui/layout';
import { usePickedResult } from './ResultPicker';

export function NoResult({ run }: { run: Run }): ReactNode {
  return <EmptyState title={run.end === undefined ? 'No result yet' : 'No result reached the app'} />;
}

export function ResultTab({ run }: { run: Run }): ReactNode {
  const [result, picker] = usePickedResult(run);
  return result ? <ResultView result={result} picker={picker} /> : <NoResult run={run} />;
}

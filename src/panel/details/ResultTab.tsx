import { type ReactNode, useMemo, useState } from 'react';
import { changesFromResponse } from '../../model/responses';
import type { Result, Run } from '../../model/types';
import { ResultView } from '../parts/ResultView';
import { EmptyState } from '../ui/layout';
import { usePickedResult } from './ResultPicker';

export function NoResult({ run }: { run: Run }): ReactNode {
  return <EmptyState title={run.end === undefined ? 'No result yet' : 'No result reached the app'} />;
}

function ResultOrResponse({ result, picker }: { result: Result; picker: ReactNode }): ReactNode {
  const [showsResponse, setShowsResponse] = useState(false);
  const response = useMemo(() => (changesFromResponse(result).length ? result.response : undefined), [result]);
  const sides = response && (
    <fieldset className="toolbar-group result-sides" aria-label="Which result to show" data-testid="result-sides">
      <button type="button" className="chip" aria-pressed={!showsResponse} onClick={() => setShowsResponse(false)}>
        App got
      </button>
      <button type="button" className="chip" aria-pressed={showsResponse} onClick={() => setShowsResponse(true)}>
        Server sent
      </button>
    </fieldset>
  );
  return (
    <ResultView
      result={showsResponse && response ? { event: response, isSimulated: false } : result}
      picker={
        <>
          {picker}
          {sides}
        </>
      }
    />
  );
}

export function ResultTab({ run }: { run: Run }): ReactNode {
  const [result, picker] = usePickedResult(run);
  return result ? <ResultOrResponse result={result} picker={picker} /> : <NoResult run={run} />;
}

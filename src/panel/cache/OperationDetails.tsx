import type { ReactNode } from 'react';
import { isActive } from '../../model/document-cache';
import { cachedResultOf, policyOf } from '../../model/held-operations';
import type { Operation } from '../../model/types';
import { listed, plural } from '../../model/wording/words';
import { OperationActions } from '../actions/OperationActions';
import { ResultView } from '../parts/ResultView';
import { OperationName, RunLink } from '../parts/run-labels';
import { useCacheState } from '../state/cache-picks';
import { useSession } from '../state/recording';
import { IconButton } from '../ui/Icon';
import { EmptyState } from '../ui/layout';
import { Age } from './Age';

function CacheStatus({ operation }: { operation: Operation }): ReactNode {
  const session = useSession();
  const cached = cachedResultOf(operation);
  if (!cached) return null;
  const { typenames, invalidatedBy, invalidatedFor = [] } = cached;
  if (invalidatedBy === undefined) {
    return typenames.size ? (
      <p>Cached until a mutation or subscription invalidates {[...typenames].join(' or ')}.</p>
    ) : (
      <p>Cached. It holds no typename, so nothing will invalidate it.</p>
    );
  }
  const cause = session.run(invalidatedBy);
  return (
    <p>
      <span className="text-warning">Invalidated</span> for {listed(invalidatedFor)} by{' '}
      {cause ? <RunLink run={cause} /> : 'a run that is no longer retained'}.
    </p>
  );
}

export function OperationDetails({ operation }: { operation: Operation }): ReactNode {
  const { lastResult, subscribers, kind } = operation;
  return (
    <section className="column" aria-label="Operation" data-testid="held-operation">
      <div className="toolbar details-head">
        <h2>
          <OperationName operation={operation} />
        </h2>
        <OperationActions operation={operation} />
        <IconButton
          icon="close"
          label="Close operation"
          onClick={() => useCacheState.setState({ operation: undefined })}
        />
      </div>
      <div className="section operation-status">
        <p className="muted">
          {isActive(operation) ? plural(subscribers, 'subscriber') : 'Not in use'}
          {kind === 'query' && ` · ${policyOf(operation)}`}
          {lastResult && (
            <>
              {' · result of '}
              <RunLink run={lastResult.run}>run {lastResult.run.number}</RunLink>, <Age operation={operation} /> old
            </>
          )}
        </p>
        <CacheStatus operation={operation} />
      </div>
      {lastResult ? <ResultView result={lastResult} /> : <EmptyState title="No result yet" />}
    </section>
  );
}

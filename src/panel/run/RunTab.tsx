// It must hear of clients from the first event on, long before the view is loaded.
import './clients';
import { lazy, type ReactNode, Suspense } from 'react';
import { useExecution } from './runner';

const RunView = lazy(() => import('./RunView'));

/** CodeMirror and graphql are loaded when the tab is first opened. */
export function RunTab(): ReactNode {
  return (
    <Suspense>
      <RunView />
    </Suspense>
  );
}

/** A subscription goes on behind the other tabs, so its own tab says so. */
export function RunTabBadge(): ReactNode {
  const isListening = useExecution(({ execution }) => execution?.kind === 'subscription' && execution.phase === 'live');
  return isListening && <span className="badge">live</span>;
}

// It must hear of clients from the first event on, long before the view is loaded.
import './clients';
import { lazy, type ReactNode, Suspense } from 'react';
import { useExecution } from './sender';

const ConsoleView = lazy(() => import('./ConsoleView'));

/** CodeMirror and graphql are loaded when the tab is first opened. */
export function ConsoleTab(): ReactNode {
  return (
    <Suspense>
      <ConsoleView />
    </Suspense>
  );
}

/** A subscription goes on behind the other tabs, so its own tab says so. */
export function ConsoleTabBadge(): ReactNode {
  const isListening = useExecution(({ execution }) => execution?.kind === 'subscription' && execution.phase === 'live');
  return isListening && <span className="badge">live</span>;
}

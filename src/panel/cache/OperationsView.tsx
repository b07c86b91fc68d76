import { type ReactNode, useCallback } from 'react';
import { isActive } from '../../model/document-cache';
import { cachedResultOf, heldOperations, policyOf } from '../../model/held-operations';
import type { Client, Operation } from '../../model/types';
import { OperationName, StateLabel } from '../parts/run-labels';
import { useCacheState } from '../state/cache-picks';
import { useSession } from '../state/recording';
import { EmptyState } from '../ui/layout';
import { Split } from '../ui/Split';
import { useSliced } from '../ui/use-sliced';
import { VirtualList } from '../ui/VirtualList';
import { Age } from './Age';
import { OperationDetails } from './OperationDetails';

interface Column {
  id: string;
  title: string;
  render(operation: Operation): ReactNode;
}

const COLUMNS: Column[] = [
  { id: 'name', title: 'Operation', render: (operation) => <OperationName operation={operation} /> },
  {
    id: 'subscribers',
    title: 'Subscribers',
    render: (operation) => (isActive(operation) ? operation.subscribers : <span className="muted">not in use</span>),
  },
  { id: 'policy', title: 'Policy', render: (operation) => operation.kind === 'query' && policyOf(operation) },
  {
    id: 'state',
    title: 'Result',
    render(operation) {
      const run = isActive(operation) ? operation.runs.at(-1) : operation.lastResult?.run;
      return run && <StateLabel run={run} />;
    },
  },
  { id: 'age', title: 'Age', render: (operation) => <Age operation={operation} /> },
];

const DOCUMENT_CACHE_COLUMNS: Column[] = [
  {
    id: 'cached',
    title: 'Cache',
    render(operation) {
      const cached = cachedResultOf(operation);
      if (cached?.invalidatedBy !== undefined) return <span className="text-warning">invalidated</span>;
      return cached && 'cached';
    },
  },
  {
    id: 'typenames',
    title: 'Typenames',
    render: (operation) => (
      <span className="ellipsis">{[...(cachedResultOf(operation)?.typenames ?? [])].join(', ')}</span>
    ),
  },
];

function OperationTable({ client, rows }: { client: Client; rows: readonly Operation[] }): ReactNode {
  const selected = useCacheState((state) => state.operation);
  const columns = client.cache === 'document' ? [...COLUMNS, ...DOCUMENT_CACHE_COLUMNS] : COLUMNS;
  return (
    <div className="column held-operations">
      <div className="table-head">
        {columns.map(({ id, title }) => (
          <span key={id} className={`cell ${id}`}>
            {title}
          </span>
        ))}
      </div>
      <VirtualList
        label="Operations"
        isStriped
        items={rows}
        keyOf={(operation) => operation.id}
        selected={selected ? rows.indexOf(selected) : -1}
        revealKey={selected}
        onSelect={(operation) => useCacheState.setState({ operation })}
        rowAttributes={() => ({ 'data-testid': 'held-row' })}
        renderRow={(operation) =>
          columns.map(({ id, render }) => (
            <span key={id} className={`cell ${id}`}>
              {render(operation)}
            </span>
          ))
        }
      />
    </div>
  );
}

export function OperationsView({ client }: { client: Client }): ReactNode {
  const session = useSession();
  const search = useCacheState((state) => state.search.trim());
  const selected = useCacheState((state) => state.operation);
  const start = useCallback(() => heldOperations(client, search), [client, search]);
  const rows = useSliced(start, session.eventCount);
  const nothing = search ? 'No operation matches the search' : 'The app is using no operation';
  return (
    <Split
      main={rows && (rows.length ? <OperationTable client={client} rows={rows} /> : <EmptyState title={nothing} />)}
      side={!!selected?.runs.length && <OperationDetails key={selected.id} operation={selected} />}
    />
  );
}

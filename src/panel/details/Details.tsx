import './details.css';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { runBeside } from '../../model/run-fold';
import type { Run } from '../../model/types';
import { runTitle } from '../../model/wording/run-words';
import { OperationActions } from '../actions/OperationActions';
import { OperationName } from '../parts/run-labels';
import { revealRun, selectRun } from '../state/navigation';
import { DocumentOnShow } from '../state/secrets';
import { ErrorBoundary } from '../ui/ErrorBoundary';
import { IconButton } from '../ui/Icon';
import { TabPanel, Tabs } from '../ui/Tabs';
import { DiffTab } from './DiffTab';
import { EventsTab } from './EventsTab';
import { NetworkTab } from './NetworkTab';
import { QueryTab, VariablesTab } from './RequestTabs';
import { ResultTab } from './ResultTab';
import { SummaryTab } from './SummaryTab';

const TABS = [
  { id: 'summary', label: 'Summary', View: SummaryTab },
  { id: 'query', label: 'Query', View: QueryTab },
  { id: 'variables', label: 'Variables', View: VariablesTab },
  { id: 'result', label: 'Result', View: ResultTab },
  { id: 'diff', label: 'Diff', View: DiffTab },
  { id: 'network', label: 'Network', View: NetworkTab },
  { id: 'events', label: 'Events', View: EventsTab },
] as const;

/** The tab stays as the user goes from run to run. */
const useDetailsTab = create<{ id: (typeof TABS)[number]['id'] }>(() => ({ id: 'summary' }));

export function Details({ run }: { run: Run }): ReactNode {
  const { id } = useDetailsTab();
  const { View } = TABS.find((tab) => tab.id === id) ?? TABS[0];
  const { runCount } = run.operation;
  const [previous, next] = [runBeside(run, -1), runBeside(run, 1)];
  return (
    <section className="column details" aria-label="Run details" data-testid="details">
      <div className="toolbar details-head">
        <h2>
          <OperationName operation={run.operation} />
        </h2>
        <OperationActions operation={run.operation} run={run} />
        <span className="divider" />
        <IconButton
          icon="previous"
          label="Previous run"
          disabled={!previous}
          onClick={() => previous && revealRun(previous)}
        />
        <span className="muted" data-testid="run-number">
          {run.number ? `run ${run.number} of ${runCount}` : runTitle(run)}
        </span>
        <IconButton icon="next" label="Next run" disabled={!next} onClick={() => next && revealRun(next)} />
        <IconButton icon="close" label="Close details" shortcut="Esc" onClick={() => selectRun(undefined)} />
      </div>
      <div className="toolbar details-tabs">
        <Tabs
          name="details"
          label="Details"
          tabs={TABS}
          selected={id}
          onSelect={(picked) => useDetailsTab.setState({ id: picked })}
        />
      </div>
      <TabPanel name="details" selected={id}>
        <ErrorBoundary key={`${id} ${run.id}`}>
          <DocumentOnShow value={run.info.document}>
            <View run={run} />
          </DocumentOnShow>
        </ErrorBoundary>
      </TabPanel>
    </section>
  );
}

import './timeline.css';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { Details } from '../details/Details';
import { NothingRecorded } from '../parts/NothingRecorded';
import { useNavigation, useSelectedRun } from '../state/navigation';
import { useSession } from '../state/recording';
import { useSettings } from '../state/settings';
import { EmptyState } from '../ui/layout';
import { Split } from '../ui/Split';
import { FilterBar } from './FilterBar';
import { Lanes } from './Lanes';
import { Overview } from './Overview';
import { RunList } from './RunList';
import { clearFilter, useFiltered } from './use-filtered';
import { ViewTools } from './ViewTools';
import { bringIntoView } from './viewport';

function Rows(): ReactNode {
  const { operations, runs } = useFiltered();
  const layout = useSettings((settings) => settings.layout);
  if (!(layout === 'list' ? runs : operations).length) {
    return (
      <EmptyState title="Nothing matches the filter">
        <button type="button" className="button" onClick={clearFilter}>
          Clear the filter
        </button>
      </EmptyState>
    );
  }
  if (layout === 'list') return <RunList runs={runs} />;
  return <Lanes rows={operations} />;
}

export function TimelineView(): ReactNode {
  const hasRuns = useSession().runs.length > 0;
  const selected = useSelectedRun();
  const reveals = useNavigation((state) => state.reveals);
  const reveal = useEffectEvent((_count: number) => selected && bringIntoView(selected.start));
  useEffect(() => reveal(reveals), [reveals]);

  if (!hasRuns) return <NothingRecorded />;
  return (
    <Split
      main={
        <div className="column timeline">
          <FilterBar />
          <div className="overview-row">
            <ViewTools />
            <Overview />
          </div>
          <Rows />
        </div>
      }
      side={selected && <Details run={selected} />}
    />
  );
}

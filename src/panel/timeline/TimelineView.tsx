import './timeline.css';
import './lanes/lanes.css';
import './tables/tables.css';
import './story/story.css';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { Details } from '../details/Details';
import { NothingRecorded } from '../parts/NothingRecorded';
import { useNavigation, useSelectedRun } from '../state/navigation';
import { useSession } from '../state/recording';
import { Split } from '../ui/Split';
import { type ArrangementName, loadChoices, useChosenArrangement } from './choices';
import { FilterBar } from './FilterBar';
import { useDetour } from './frame';
import { Lanes } from './lanes/Lanes';
import { StoryView } from './story/StoryView';
import { DocumentsView } from './tables/DocumentsView';
import { RunList } from './tables/RunList';
import { Overview } from './time/Overview';
import { bringIntoView } from './time/viewport';
import { ViewTools } from './ViewTools';

const ARRANGEMENTS: Record<ArrangementName, (props: object) => ReactNode> = {
  lanes: Lanes,
  story: StoryView,
  list: RunList,
  documents: DocumentsView,
};

export function TimelineView(): ReactNode {
  const hasRuns = useSession().runs.length > 0;
  const selected = useSelectedRun();
  const reveals = useNavigation((state) => state.reveals);
  const chosen = useChosenArrangement();
  const Rows = ARRANGEMENTS[useDetour((state) => !!state.frame) ? 'lanes' : chosen];
  const reveal = useEffectEvent((_count: number) => selected && bringIntoView(selected.start));
  useEffect(() => reveal(reveals), [reveals]);
  useEffect(loadChoices, []);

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

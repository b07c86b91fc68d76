import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { create } from 'zustand';
import type { Session } from '../../../model/session';
import { type Step, Story } from '../../../model/story';
import type { Run } from '../../../model/types';
import { NO_TRIGGERS } from '../../../model/wording/story-words';
import { selectRun, useNavigation, useSelectedRun } from '../../state/navigation';
import { useRecording, useSession } from '../../state/recording';
import { type OpenedRow, VirtualList } from '../../ui/VirtualList';
import { type Filter, isBarEmpty } from '../filter';
import { frameSelection } from '../frame';
import { isOnToggle, NoRows } from '../row-parts';
import type { Arrangement } from '../sieve';

import { onSecondClick } from '../time/gestures';
import { usePickedRange } from '../time/viewport';
import { useArranged } from '../use-arranged';
import { StoryCells } from './StoryCells';
import { canOpen, isLoneRun, type StoryRow, StoryRows } from './story-rows';

/** Steps are made anew with each filter, so an open one is known by the id of its first run. */
const useOpenSteps = create<{ runIds: readonly number[] }>(() => ({ runIds: [] }));

useRecording.subscribe(({ session }, before) => {
  if (session !== before.session) useOpenSteps.setState({ runIds: [] });
});

function setOpen(step: Step, isOpen: boolean): void {
  const id = step.roots[0]?.id;
  if (id === undefined) return;
  const others = useOpenSteps.getState().runIds.filter((other) => other !== id);
  useOpenSteps.setState({ runIds: isOpen && canOpen(step) ? [...others, id] : others });
}

const firstRunOf = ({ roots }: Step): Run | undefined => roots.find((run) => !run.isPeek);

function Steps({ story }: { story: Story }): ReactNode {
  const session = useSession();
  const selected = useSelectedRun();
  const reveals = useNavigation((state) => state.reveals);
  const { runIds } = useOpenSteps();
  /** A step's first run is on two rows, and a bare route has no run. This says that the step's own row was picked. */
  const [picked, setPicked] = useState<{ step: Step; run: Run | undefined }>();
  const [opened, setOpened] = useState<OpenedRow>();
  const openSteps = runIds.flatMap((id) => {
    const run = session.run(id);
    return (run && story.stepOf(run)) ?? [];
  });
  const rows = new StoryRows(story, openSteps);
  const isOnStep = !!picked && picked.run === selected && story.indexOf(picked.step) >= 0;
  const step = isOnStep ? picked.step : selected && story.stepOf(selected);
  const selectedRow = step ? rows.indexOf(step, isOnStep ? undefined : selected?.id) : -1;

  const openForLink = useEffectEvent((_count: number) => {
    if (step && selected !== firstRunOf(step)) setOpen(step, true);
  });
  useEffect(() => openForLink(reveals), [reveals]);

  const pick = ({ step, branch }: StoryRow): void => {
    const run = branch?.run ?? firstRunOf(step);
    setPicked(branch ? undefined : { step, run });
    selectRun(run);
  };

  const show = (step: Step, isOpen: boolean): void => {
    if (isOpen === openSteps.includes(step)) return;
    if (isOpen)
      setOpened({
        index: rows.indexOf(step),
        count: canOpen(step) ? story.branchesOf(step).length - Number(isLoneRun(step)) : 0,
      });
    setOpen(step, isOpen);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
    const toggled = !openSteps.includes(step);
    const isOpen = { ArrowRight: true, ArrowLeft: false, Enter: toggled, ' ': toggled }[event.key];
    if (isOpen === undefined) return;
    event.preventDefault();
    if (!isOpen) pick({ step });
    show(step, isOpen);
  };

  return (
    <div className="column story">
      <div className="table-head">
        <span className="cell start">Start</span>
        <span className="cell name" title={story.hasTriggers ? undefined : NO_TRIGGERS}>
          <span className="ellipsis">{story.hasTriggers ? 'What happened, and what followed' : NO_TRIGGERS}</span>
        </span>
        <span className="cell waterfall" title="When each ran, among those between two pauses">
          Waterfall
        </span>
        <span className="cell outcome">Outcome</span>
        <span className="cell time">Time</span>
      </div>
      <VirtualList
        label="Story"
        isTreeGrid
        items={rows}
        keyOf={({ step, branch }) => (branch ? branch.run.id : -step.id)}
        selected={selectedRow}
        revealKey={`${reveals} ${selectedRow < 0} ${!!selected && !!step && selected !== firstRunOf(step) && openSteps.includes(step)}`}
        followsEnd={!selected && !openSteps.length && !useRecording.getState().file}
        opened={opened}
        onSelect={pick}
        onKeyDown={onKeyDown}
        rowAttributes={(row) => ({
          'data-testid': 'story-row',
          className: `${row.branch ? 'branch' : ''} ${!row.branch && rows.followsPause(row.step) ? 'after-pause' : ''}`,
          'aria-level': row.branch ? row.branch.depth + (isLoneRun(row.step) ? 1 : 2) : 1,
          'aria-expanded': !row.branch && canOpen(row.step) ? openSteps.includes(row.step) : undefined,
          onClick(event) {
            if (isOnToggle(event)) return show(row.step, !openSteps.includes(row.step));
            pick(row);
            show(row.step, true);
            onSecondClick(frameSelection);
          },
        })}
        renderRow={(row) => (
          <StoryCells
            {...row}
            block={rows.blockOf(row.step)}
            origin={session.start ?? 0}
            isOpen={openSteps.includes(row.step)}
          />
        )}
      />
    </div>
  );
}

function arrange(session: Session, filter: Filter): Arrangement & { story: Story } {
  const { range } = filter;
  const story = new Story(
    session,
    ({ at }) => isBarEmpty(filter) && (!range || (at >= range.start && at <= range.end)),
  );
  return { story, update: (run, verdict) => story.update(run, verdict.run) };
}

/** Each input or change of route with what followed from it, as a tree of causes. */
export function StoryView(): ReactNode {
  const range = usePickedRange();
  const story = useArranged(arrange, { range })?.story;
  if (!story) return null;
  return story.steps.length ? <Steps story={story} /> : <NoRows isInRange={!!range} />;
}

import type { ReactNode } from 'react';
import { useNavigation } from '../state/navigation';
import { ActionButton } from '../ui/ActionButton';
import { IconButton, type IconName } from '../ui/Icon';
import { Popover } from '../ui/Popover';
import { type ArrangementName, chooseArrangement, useChoices, useChosenArrangement } from './choices';
import { frameSelection, leaveFrame, showEverything, useDetour } from './frame';
import { Legend } from './lanes/Legend';
import { followLive, holdRange, toggleFolding, useViewport } from './time/viewport';

const ARRANGEMENTS: { name: ArrangementName; icon: IconName; label: string }[] = [
  { name: 'lanes', icon: 'lanes', label: 'Show as lanes' },
  { name: 'story', icon: 'story', label: 'Show as a story' },
  { name: 'list', icon: 'list', label: 'Show as a list of runs' },
  { name: 'documents', icon: 'table', label: 'Show as a table by document' },
];

function arrangeAs(name: ArrangementName): void {
  leaveFrame();
  useDetour.setState({ document: undefined });
  chooseArrangement(name);
}

export function ViewTools(): ReactNode {
  const chosen = useChosenArrangement();
  const foldIdleTime = useChoices((choices) => choices.foldIdleTime);
  const mode = useViewport((state) => state.mode.type);
  const hasSelection = useNavigation((state) => state.runId !== undefined);
  return (
    <div className="view-tools">
      {ARRANGEMENTS.map(({ name, icon, label }) => (
        <IconButton
          key={name}
          icon={icon}
          label={label}
          aria-pressed={name === chosen}
          onClick={() => arrangeAs(name)}
        />
      ))}
      <span className="divider" />
      <IconButton
        icon="fit"
        label="Show everything"
        shortcut="0"
        aria-pressed={mode === 'fit'}
        onClick={showEverything}
      />
      <ActionButton
        icon="frame"
        label="Zoom to the selection"
        title="Zoom to the selection (F, or double-click a run)"
        whyNot={hasSelection ? undefined : 'Select a run first.'}
        onClick={frameSelection}
      />
      <IconButton
        icon="follow"
        label="Follow live"
        aria-pressed={mode === 'follow'}
        onClick={() => (mode === 'follow' ? holdRange() : followLive())}
      />
      <IconButton
        icon="fold"
        label="Fold idle time"
        title={foldIdleTime ? 'Idle time is folded. Click for true scale.' : 'True scale. Click to fold idle time.'}
        aria-pressed={foldIdleTime}
        onClick={toggleFolding}
      />
      <Popover icon="help" label="Legend and keys">
        <Legend />
      </Popover>
    </div>
  );
}

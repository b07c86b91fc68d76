import type { ReactNode } from 'react';
import { changeSettings, useSettings } from '../state/settings';
import { IconButton } from '../ui/Icon';
import { Popover } from '../ui/Popover';
import { Legend } from './Legend';
import { fitAll, followLive, holdRange, useViewport } from './viewport';

export function ViewTools(): ReactNode {
  const layout = useSettings((settings) => settings.layout);
  const mode = useViewport((state) => state.mode.type);
  return (
    <div className="view-tools">
      <IconButton icon="fit" label="Show everything" shortcut="0" aria-pressed={mode === 'fit'} onClick={fitAll} />
      <IconButton
        icon="follow"
        label="Follow live"
        aria-pressed={mode === 'follow'}
        onClick={() => (mode === 'follow' ? holdRange() : followLive())}
      />
      <span className="divider" />
      <IconButton
        icon="lanes"
        label="Show as lanes"
        aria-pressed={layout === 'lanes'}
        onClick={() => changeSettings({ layout: 'lanes' })}
      />
      <IconButton
        icon="list"
        label="Show as a list of runs"
        aria-pressed={layout === 'list'}
        onClick={() => changeSettings({ layout: 'list' })}
      />
      <Popover icon="help" label="Legend and keys">
        <Legend />
      </Popover>
    </div>
  );
}

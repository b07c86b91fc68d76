import { type ReactNode, useRef } from 'react';
import { exportFile } from '../files/export-file';
import { importFile } from '../files/import-file';
import { host } from '../host/host';
import { type PanelTab, showTab, useNavigation } from '../state/navigation';
import { useRecording } from '../state/recording';
import { changeSettings, useSettings } from '../state/settings';
import { FilePicker } from '../ui/FilePicker';
import { IconButton } from '../ui/Icon';
import { withModifier } from '../ui/keys';
import { Popover } from '../ui/Popover';
import { type TabItem, Tabs } from '../ui/Tabs';
import { SettingsForm } from './SettingsForm';
import { clearShown, togglePaused } from './shortcuts';

export function MainToolbar({ tabs }: { tabs: readonly TabItem<PanelTab>[] }): ReactNode {
  const tab = useNavigation((state) => state.tab);
  const isPaused = useRecording((state) => state.isPaused);
  const isFile = useRecording((state) => !!state.file);
  const findings = useRecording((state) => state.session.findings.size);
  const hasEvents = useRecording((state) => state.session.events.length > 0);
  const preserveLog = useSettings((settings) => settings.preserveLog);
  const picker = useRef<HTMLInputElement>(null);
  const badge = findings > 0 && (
    <span className="badge warning" data-testid="findings-count">
      {findings}
    </span>
  );

  return (
    <div className="toolbar">
      <div className="toolbar-group">
        <IconButton
          icon={isPaused ? 'paused' : 'recording'}
          className={isPaused || isFile ? '' : 'is-recording'}
          label={isPaused ? 'Resume recording' : 'Pause recording'}
          shortcut={withModifier('E')}
          disabled={isFile}
          onClick={togglePaused}
        />
        <IconButton
          icon="clear"
          label="Clear"
          shortcut={host.viewer ? undefined : withModifier('L')}
          onClick={clearShown}
        />
        <span className="divider" />
        <Tabs
          name="main"
          label="Views"
          tabs={tabs.map((item) => (item.id === 'findings' ? { ...item, badge } : item))}
          selected={tab}
          onSelect={showTab}
        />
      </div>
      <div className="toolbar-group main-tools">
        {/* The viewer always keeps its events. */}
        {!host.viewer && (
          <>
            <label className="checkbox" title="Keep events when the page navigates or reloads">
              <input
                type="checkbox"
                checked={preserveLog}
                onChange={({ target }) => changeSettings({ preserveLog: target.checked })}
              />
              Preserve log
            </label>
            <span className="divider" />
          </>
        )}
        <IconButton icon="import" label="Import recording" onClick={() => picker.current?.click()} />
        <IconButton
          icon="export"
          label="Export recording"
          shortcut={withModifier('S')}
          disabled={!hasEvents}
          onClick={exportFile}
        />
        <Popover icon="settings" label="Settings">
          <SettingsForm />
        </Popover>
        <FilePicker ref={picker} testId="import-input" onPick={importFile} />
      </div>
    </div>
  );
}

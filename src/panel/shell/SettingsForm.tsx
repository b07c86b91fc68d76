import type { ReactNode } from 'react';
import { DetectedSites } from '../detect/DetectedSites';
import { changeSettings, useSettings } from '../state/settings';

export function SettingsForm(): ReactNode {
  const maskedNames = useSettings((settings) => settings.maskedNames);
  return (
    <div className="settings">
      <label>
        <b>Also mask these names</b>
        <input
          className="field"
          placeholder="ssn, x-tenant-key"
          spellCheck={false}
          value={maskedNames}
          onChange={({ target }) => changeSettings({ maskedNames: target.value })}
        />
      </label>
      <p className="muted">
        Fields, headers and URL parameters with these names are hidden here until clicked, and masked in exported files.
        Authorization, cookies, API keys, passwords and tokens always are.
      </p>
      <DetectedSites />
    </div>
  );
}

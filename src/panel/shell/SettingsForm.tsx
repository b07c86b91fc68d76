import type { ReactNode } from 'react';
import { DetectedSites } from '../detect/DetectedSites';
import { changeSettings, useSettings } from '../state/settings';

export function SettingsForm(): ReactNode {
  const { maskedNames, keptNames } = useSettings();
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
        Passwords, tokens, cookies, API keys and card numbers are masked already.
      </p>
      <label>
        <b>Keep these names</b>
        <input
          className="field"
          placeholder="nextToken, cookies"
          spellCheck={false}
          data-testid="kept-names"
          value={keptNames}
          onChange={({ target }) => changeSettings({ keptNames: target.value })}
        />
      </label>
      <p className="muted">
        For names that only look like credentials. A JWT or a Bearer value is masked under any name.
      </p>
      <DetectedSites />
    </div>
  );
}

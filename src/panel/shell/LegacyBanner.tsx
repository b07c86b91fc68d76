import './legacy.css';
import { type ReactNode, useState } from 'react';
import { useRecording } from '../state/recording';
import { CopyButton } from '../ui/CopyButton';
import { IconButton } from '../ui/Icon';

const SWITCH = "import { devtoolsExchange } from 'urql-lens';";

export function LegacyBanner(): ReactNode {
  const hasLegacyClient = useRecording(({ session }) => session.clients.some(({ info }) => info.mode === 'legacy'));
  const [isDismissed, setDismissed] = useState(false);
  if (!hasLegacyClient || isDismissed) return null;
  return (
    <div className="banner legacy-banner" role="status" data-testid="legacy-banner">
      <div className="spacer">
        <span>
          <b>@urql/devtools</b> cannot report causes, call sites, stale results or data beside an error. Request counts
          are inferred.
        </span>
        <span className="legacy-switch">
          Switch: <code>{SWITCH}</code>
          <CopyButton label="Copy the import" text={() => SWITCH} />
        </span>
      </div>
      <IconButton icon="close" label="Dismiss" onClick={() => setDismissed(true)} />
    </div>
  );
}

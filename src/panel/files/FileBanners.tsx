import './files.css';
import { type ReactNode, useState } from 'react';
import { Icon, IconButton } from '../ui/Icon';
import { useFileStatus } from './file-status';

const FIRST_NAMES = 12;

function Exported({ names }: { names: string[] }): ReactNode {
  const [isWhole, setWhole] = useState(false);
  const shown = isWhole ? names : names.slice(0, FIRST_NAMES);
  return (
    <div className="banner" role="status" data-testid="export-banner">
      <Icon name="export" />
      <span className="spacer masked-names">
        {names.length ? 'Exported, with values masked under ' : 'Exported. Nothing looked like a credential'}
        <span className="mono">{shown.join(', ')}</span>
        {shown.length < names.length && (
          <>
            {' and '}
            <button type="button" className="link" onClick={() => setWhole(true)}>
              {names.length - shown.length} more
            </button>
          </>
        )}
        . <span className="muted">All other data is in the file. Settings has names to mask and to keep.</span>
      </span>
      <IconButton icon="close" label="Dismiss" onClick={() => useFileStatus.setState({ masked: undefined })} />
    </div>
  );
}

/** How far an import has come, and what an export masked. */
export function FileBanners(): ReactNode {
  const { opening, masked } = useFileStatus();
  return (
    <>
      {opening && (
        <div className="banner" data-testid="import-banner">
          <Icon name="file" />
          <span className="ellipsis">Opening {opening.name}</span>
          <progress className="import-progress" aria-label={`Opening ${opening.name}`} value={opening.done} />
          <span className="spacer muted">{Math.floor(opening.done * 100)}%</span>
          <button type="button" className="button" onClick={opening.cancel}>
            Cancel
          </button>
        </div>
      )}
      {masked && <Exported names={masked} />}
    </>
  );
}

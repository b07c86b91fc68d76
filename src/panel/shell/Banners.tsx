import type { ReactNode } from 'react';
import { useConnection } from '../connection/live';
import { FileBanners } from '../files/FileBanners';
import { host } from '../host/host';
import { connectionProblem } from '../parts/connection-problem';
import { showLive, useRecording } from '../state/recording';
import { Icon, IconButton } from '../ui/Icon';
import { showNotice, useNotice } from '../ui/notice';
import { LegacyBanner } from './LegacyBanner';
import { OverrideBanner } from './OverrideBanner';

export function Banners(): ReactNode {
  const notice = useNotice((state) => state.message);
  const file = useRecording((state) => state.file);
  const hasRuns = useRecording((state) => state.session.runs.length > 0);
  const problem = connectionProblem(useConnection());
  return (
    <>
      {notice && (
        <div className="banner error" role="alert" data-testid="notice">
          <Icon name="error" />
          <span className="spacer">{notice}</span>
          <IconButton icon="close" label="Dismiss" onClick={() => showNotice(undefined)} />
        </div>
      )}
      <FileBanners />
      <OverrideBanner />
      {file && (
        <div className="banner" data-testid="file-banner">
          <Icon name="file" />
          <span className="spacer ellipsis">
            {file.name}, saved {new Date(file.savedAt).toLocaleString()}
          </span>
          <button type="button" className="button" onClick={showLive}>
            {host.viewer ? 'Show live apps' : 'Back to the page'}
          </button>
        </div>
      )}
      {problem && hasRuns && !file && (
        <div className="banner warning" role="status">
          <Icon name="warning" />
          <span className="spacer">
            <b>{problem.title}.</b> {problem.advice}
          </span>
        </div>
      )}
      <LegacyBanner />
    </>
  );
}

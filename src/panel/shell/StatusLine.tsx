import type { ReactNode } from 'react';
import { totalsOf } from '../../model/totals';
import { plural } from '../../model/wording/words';
import type { GapReason } from '../../protocol/events';
import { DetectionStatus } from '../detect/DetectionStatus';
import { useRecording } from '../state/recording';

const LOSSES: Record<GapReason, string> = {
  evicted: "dropped from the page's log",
  paused: 'missed while paused',
  invalid: 'unreadable',
  retention: "dropped at the panel's limit",
};

export function StatusLine(): ReactNode {
  const { session, file, isPaused, missedWhilePaused, badMessages } = useRecording();
  const { runs, peeks, requests, cacheReads, cacheHits, errors } = totalsOf(session.runs);
  const isUnreported = !requests && session.runs[0]?.info.client.debug === false;
  const totals = [
    plural(runs, 'run') + (peeks ? ` and ${plural(peeks, 'peek')}` : ''),
    isUnreported ? 'requests not reported' : plural(requests, 'request'),
    cacheReads > 0 && `${Math.round((100 * cacheHits) / cacheReads)}% from cache`,
    plural(errors, 'error'),
  ];
  const lost = { ...session.lost, paused: session.lost.paused + (file ? 0 : missedWhilePaused) };
  const warnings = [
    !file && isPaused && 'Paused',
    ...Object.entries(LOSSES).map(([reason, words]) => {
      const count = lost[reason as GapReason];
      return count > 0 && `${plural(count, 'event')} ${words}`;
    }),
    !file && badMessages > 0 && `${plural(badMessages, 'bad message')} skipped`,
  ].filter(Boolean);

  return (
    <div className="status-line" data-testid="status" data-events={session.eventCount}>
      <span>{totals.filter(Boolean).join(' · ')}</span>
      {warnings.length > 0 && <span className="text-warning">{warnings.join(' · ')}</span>}
      <DetectionStatus />
    </div>
  );
}

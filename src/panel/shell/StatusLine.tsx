import { type ReactNode, useMemo } from 'react';
import { RunningTotals } from '../../model/running-totals';
import { describeLosses, describeTotals } from '../../model/totals';
import { plural } from '../../model/wording/words';
import { DetectionStatus } from '../detect/DetectionStatus';
import { useRecording } from '../state/recording';

export function StatusLine(): ReactNode {
  const { session, file, isPaused, missedWhilePaused, badMessages } = useRecording();
  // Trimming takes runs out, so the count starts again.
  const totals = useMemo(() => new RunningTotals(session), [session, session.trimmed]);
  const warnings = [
    !file && isPaused && 'Paused',
    ...describeLosses({ ...session.lost, paused: session.lost.paused + (file ? 0 : missedWhilePaused) }),
    !file && badMessages > 0 && `${plural(badMessages, 'bad message')} skipped`,
  ].filter(Boolean);

  return (
    <div className="status-line" data-testid="status" data-events={session.eventCount}>
      <span>{describeTotals(totals.read(), session.runs[0]).join(' · ')}</span>
      {warnings.length > 0 && <span className="text-warning">{warnings.join(' · ')}</span>}
      <DetectionStatus />
    </div>
  );
}

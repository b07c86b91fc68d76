import type { ReactNode } from 'react';
import type { Session } from '../../../model/session';
import { explainCause } from '../../../model/wording/explain';
import { formatDuration } from '../../../model/wording/format';
import { formatOffset } from '../../../model/wording/offsets';
import { runTitle } from '../../../model/wording/run-words';
import { VariablesDigest } from '../../parts/run-labels';
import { useSecrets } from '../../state/secrets';
import { plainText } from '../plain-text';
import { useLabelled } from '../use-labelled';
import { isFailedAttempt } from './lane';
import type { Hit } from './lane-geometry';
import { SHAPES } from './shapes';

const GAP_PX = 12;

export interface Hover extends Hit {
  clientX: number;
  clientY: number;
}

function titleOf({ mark, request }: Hit): string {
  if (request) {
    const took = request.end === undefined ? 'in flight' : formatDuration(request.end - request.start);
    return [isFailedAttempt(request) ? SHAPES.failed.label : 'Request', request.response?.status, took]
      .filter(Boolean)
      .join(' · ');
  }
  if (!mark) return '';
  const { event, type } = mark;
  const notes = event.type === 'result' ? [event.stale && 'stale', event.hasNext && 'more to come'] : [];
  return [SHAPES[type].label, type === 'custom' && event.type === 'debug' && event.name, ...notes]
    .filter(Boolean)
    .join(' · ');
}

export function LaneTooltip({ hover, session }: { hover: Hover; session: Session }): ReactNode {
  const { run, mark, request, clientX, clientY } = hover;
  const labelled = useLabelled(run.operation);
  const secrets = useSecrets();
  const at = mark?.event.at ?? request?.start ?? run.start;
  const place = {
    ...(clientX > innerWidth / 2 ? { right: innerWidth - clientX } : { left: clientX }),
    ...(clientY > innerHeight / 2 ? { bottom: innerHeight - clientY + GAP_PX } : { top: clientY + GAP_PX }),
  };
  return (
    <div className="popover tooltip" role="tooltip" style={place}>
      <b>{titleOf(hover)}</b> <span className="muted">at {formatOffset(at - (session.start ?? at))}</span>
      <p>
        {run.operation.label} <VariablesDigest operation={labelled} /> <span className="muted">{runTitle(run)}</span>
      </p>
      <p className="muted">
        {plainText(
          explainCause(run, (id) => session.run(id)),
          secrets,
        )}
      </p>
    </div>
  );
}

import type { ReactNode } from 'react';
import type { Session } from '../../model/session';
import { plural } from '../../model/wording/words';
import { useSecrets } from '../state/secrets';
import { type Scale, ticksOf, toPx } from './view';

const MAX_FLAGS = 40;
/** A label that the edge would cut is left out, since "300 ms" must not read "30". */
const CHAR_PX = 7;

/** The time axis, with a flag at each navigation and each gap. */
export function Ruler({ session, scale }: { session: Session; scale: Scale }): ReactNode {
  const secrets = useSecrets();
  const flags = session.marks.filter(({ at }) => at >= scale.start && at <= scale.end).slice(-MAX_FLAGS);
  return (
    <>
      {ticksOf(scale, session.start ?? 0).map(({ x, label }) => (
        <span key={label} className="tick" style={{ left: Math.round(x) }}>
          {x + label.length * CHAR_PX < scale.width && label}
        </span>
      ))}
      {flags.map((mark) => (
        <span
          key={`${mark.type} ${mark.at}`}
          className={`flag ${mark.type}`}
          data-testid={`${mark.type}-mark`}
          style={{ left: Math.round(toPx(scale, mark.at)) }}
          title={
            mark.type === 'gap'
              ? `${plural(mark.count, 'event')} missing here`
              : `Navigated to ${secrets.text(mark.url)}`
          }
        >
          {mark.type === 'gap' ? `${mark.count} missing` : 'navigated'}
        </span>
      ))}
    </>
  );
}

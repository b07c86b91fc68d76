import { type ReactNode, type RefObject, useMemo } from 'react';
import type { Session } from '../../../model/session';
import { formatDuration } from '../../../model/wording/format';
import { describeRoute } from '../../../model/wording/story-words';
import { plural } from '../../../model/wording/words';
import { useSecrets } from '../../state/secrets';
import { useCanvas } from '../canvas';
import { plainText } from '../plain-text';
import type { TimeRange } from './axis';
import { type FoldMark, foldsOf, routesOf, ticksOf } from './ruler-marks';
import { type LanePx, type Scale, toPx, toTime } from './view';

const MAX_FLAGS = 40;
/** A label that the edge would cut is left out, since "300 ms" must not read "30". */
const CHAR_PX = 7;
const MIN_ROUTE_LABEL_PX = 44;
const TIER_PX = 15;
const FOLD_LABEL_GAP_PX = 14;

interface Props {
  session: Session;
  scale: Scale;
}

function Ticks({ session, scale }: Props): ReactNode {
  const secrets = useSecrets();
  const [start, end] = [toTime(scale, 0), toTime(scale, scale.width)];
  const flags = session.marks.filter(({ at }) => at >= start && at <= end).slice(-MAX_FLAGS);
  return (
    <>
      {ticksOf(scale, session.start ?? 0).map(({ x, label }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a tick holds no state, and reusing its element is cheaper.
        <span key={index} className="tick" style={{ left: Math.round(x) }}>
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

const xWithin = ({ clientX, currentTarget }: { clientX: number; currentTarget: Element }): LanePx =>
  clientX - currentTarget.getBoundingClientRect().left;

function Routes({ session, scale }: Props): ReactNode {
  const secrets = useSecrets();
  const newest = session.routes.at(-1);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the list grows in place, and its newest entry says when.
  const routes = useMemo(() => session.routes.toSorted((a, b) => a.at - b.at), [session.routes, newest]);
  const marks = routesOf(scale, routes);
  const canvas = useCanvas(scale.width, TIER_PX, (context, palette) => {
    context.fillStyle = palette('accent');
    for (const { x } of marks) {
      if (x < 0) continue;
      context.fillRect(Math.round(x), 3, 1, TIER_PX - 5);
      context.fillRect(Math.round(x), 3, 4, 4);
    }
  });
  return (
    <div
      className="ruler-tier"
      data-testid="routes"
      onPointerMove={(event) => {
        const mark = marks.findLast(({ x }) => x <= xWithin(event) + 2);
        event.currentTarget.title = mark ? plainText(describeRoute(mark.route), secrets) : '';
      }}
    >
      <canvas ref={canvas} style={{ width: scale.width, height: TIER_PX }} />
      {marks
        .filter(({ width }) => width >= MIN_ROUTE_LABEL_PX)
        .map(({ route, x, width }) => (
          <span
            key={`${route.event.client.log} ${route.event.seq}`}
            className="route-label ellipsis"
            style={{ left: Math.round(x), width: Math.floor(width) }}
          >
            {secrets.text(route.event.url)}
          </span>
        ))}
    </div>
  );
}

const lengthOf = ({ start, end }: TimeRange): number => end - start;
function roughly(ms: number): string {
  const minutes = Math.round(ms / 60_000);
  return minutes < 60
    ? formatDuration(Math.round(ms / 1000) * 1000)
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

interface FoldLabel {
  fold: FoldMark;
  text: string;
  left: LanePx;
  right: LanePx;
}

/** As many lengths as fit, the longest first. */
function labelFolds(folds: readonly FoldMark[], width: LanePx): FoldLabel[] {
  const labels: FoldLabel[] = [];
  for (const fold of folds.toSorted((a, b) => lengthOf(b) - lengthOf(a))) {
    const middle = (fold.left + fold.right) / 2;
    if (labels.some(({ left, right }) => middle > left - FOLD_LABEL_GAP_PX && middle < right + FOLD_LABEL_GAP_PX))
      continue;
    const text = roughly(lengthOf(fold));
    const room = text.length * CHAR_PX;
    const left = Math.max(0, Math.min(width - room, middle - room / 2));
    const right = left + room;
    const isClear = labels.every((other) => left > other.right || right < other.left);
    if (isClear) labels.push({ fold, text, left, right });
  }
  return labels;
}

function Folds({ scale }: Pick<Props, 'scale'>): ReactNode {
  const folds = foldsOf(scale);
  const labels = labelFolds(folds, scale.width);
  const canvas = useCanvas(scale.width, TIER_PX, (context, palette) => {
    const stub = ({ left, right }: FoldMark): void =>
      context.fillRect(Math.round(left), TIER_PX - 3, Math.max(1, Math.round(right - left)), 3);
    context.fillStyle = palette('control-border');
    for (const fold of folds) stub(fold);
    context.fillStyle = palette('muted');
    for (const { fold } of labels) stub(fold);
  });
  return (
    <div
      className="ruler-tier"
      data-testid="folds"
      onPointerMove={(event) => {
        const x = xWithin(event);
        const fold = folds.find(({ left, right }) => x >= left - 3 && x <= right + 3);
        event.currentTarget.title = fold ? `Nothing was recorded for ${formatDuration(lengthOf(fold))}` : '';
      }}
    >
      <canvas ref={canvas} style={{ width: scale.width, height: TIER_PX }} />
      {labels.map(({ text, left, right }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a label holds no state, and reusing its element is cheaper.
        <span key={index} className="fold-label" style={{ left: Math.round(left), width: right - left }}>
          {text}
        </span>
      ))}
    </div>
  );
}

/** The head of the lanes: the routes, the time axis with its flags, and the length of each fold. `children` name the rows. */
export function Ruler({
  ref,
  children,
  ...props
}: Props & { ref: RefObject<HTMLDivElement | null>; children: ReactNode }): ReactNode {
  const { session, scale } = props;
  return (
    <div className="lanes-head">
      {session.routes.length > 0 && (
        <div className="head-line routes-line">
          <span className="lane-label">Routes</span>
          <Routes {...props} />
        </div>
      )}
      <div className="head-line ticks-line">
        {children}
        <div ref={ref} className="ruler" data-testid="ruler">
          <Ticks {...props} />
        </div>
      </div>
      {scale.axis.foldCount > 0 && (
        <div className="head-line folds-line">
          <span className="lane-label" data-testid="idle-total">
            {roughly(scale.axis.idleMs)} of idle time folded
          </span>
          <Folds scale={scale} />
        </div>
      )}
    </div>
  );
}

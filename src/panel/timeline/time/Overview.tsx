import { memo, type ReactNode, useRef } from 'react';
import { useSession } from '../../state/recording';
import { useSize } from '../../ui/use-size';
import { useCanvas } from '../canvas';
import { showEverything } from '../frame';
import type { AxisMs } from './axis';
import { trackDrag, useWheel } from './gestures';
import { axisToPx, pxToAxis, type Scale, spanOf, toPx } from './view';
import { pan, showRange, useCurrentViewport } from './viewport';

const COLUMN_PX = 3;

/** Apart from the strip, so that a pan or a zoom does not draw it again. */
const Bars = memo(function Bars({ height, ...scale }: Scale & { height: number }): ReactNode {
  const { activity } = useSession();
  const { width } = scale;
  const canvas = useCanvas(width, height, (context, palette) => {
    const events = new Float64Array(Math.ceil(width / COLUMN_PX));
    const hasErrors = new Set<number>();
    for (const bin of activity.bins.values()) {
      const column = Math.floor(toPx(scale, bin.at) / COLUMN_PX);
      events[column] = (events[column] ?? 0) + bin.events;
      if (bin.errors) hasErrors.add(column);
    }
    const most = Math.max(1, ...events);
    context.fillStyle = palette('request');
    for (const [column, count] of events.entries()) {
      // The root keeps a lone event visible beside a burst.
      const barHeight = count ? Math.max(2, Math.round(Math.sqrt(count / most) * (height - 6))) : 0;
      context.fillRect(column * COLUMN_PX, height - barHeight, COLUMN_PX - 1, barHeight);
    }
    context.fillStyle = palette('error');
    for (const column of hasErrors) context.fillRect(column * COLUMN_PX - 1, 1, COLUMN_PX + 1, 3);
  });

  return <canvas ref={canvas} style={{ width, height }} />;
});

/** The whole recording's activity. Dragging across it picks the range on show. */
export function Overview(): ReactNode {
  const { bounds, range, axis } = useCurrentViewport();
  const strip = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(strip);
  const scale = { start: bounds.start, end: bounds.end, width, axis };
  const positionAt = (clientX: number): AxisMs =>
    pxToAxis(scale, clientX - (strip.current?.getBoundingClientRect().left ?? 0));
  useWheel(strip, (clientX) => Math.min(Math.max(positionAt(clientX), range.start), range.end), { alwaysZooms: true });

  const left = Math.max(0, axisToPx(scale, range.start));
  return (
    <div
      ref={strip}
      className="overview"
      data-testid="overview"
      aria-hidden="true"
      title="Drag to select a range. Double-click to show everything."
      onPointerDown={(down) => {
        const anchor = positionAt(down.clientX);
        trackDrag(down, (clientX) => {
          const position = positionAt(clientX);
          showRange({
            start: Math.max(bounds.start, Math.min(anchor, position)),
            end: Math.min(bounds.end, Math.max(anchor, position)),
          });
        });
      }}
      onClick={({ clientX }) => pan((positionAt(clientX) - range.start) / spanOf(range) - 0.5)}
      onDoubleClick={showEverything}
    >
      <Bars {...scale} height={height} />
      {range !== bounds && (
        <div className="overview-window" style={{ left, width: Math.max(2, axisToPx(scale, range.end) - left) }} />
      )}
    </div>
  );
}

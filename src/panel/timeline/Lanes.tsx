import { type KeyboardEvent, type MouseEvent, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { runBeside } from '../../model/run-fold';
import { MARK_TYPES, type Operation } from '../../model/types';
import { plural } from '../../model/wording/words';
import type { EpochMs } from '../../protocol/events';
import { OperationName, StateLabel } from '../parts/run-labels';
import { selectRun, useNavigation, useSelectedRun } from '../state/navigation';
import { useRecording } from '../state/recording';
import { useSize } from '../ui/use-size';
import { ROW_HEIGHT, VirtualList } from '../ui/VirtualList';
import { useCanvas } from './canvas';
import { drawLanes, type LaneScene } from './draw-lanes';
import { moveViewByKey, trackDrag, useWheel } from './gestures';
import { type Hover, LaneTooltip } from './LaneTooltip';
import { type Hit, hitTest, shownRun } from './lane-geometry';
import { Ruler } from './Ruler';
import { SHAPES } from './shapes';
import { toTime } from './view';
import { bringIntoView, pan, useCurrentViewport, useViewport } from './viewport';

function LaneCanvas(scene: LaneScene): ReactNode {
  const { width } = scene.scale;
  const height = scene.count * ROW_HEIGHT;
  const canvas = useCanvas(width, height, (context, palette) => drawLanes(context, palette, scene));
  // It lies in the scrolling content, so that it never lags behind the rows.
  return (
    <div className="lane-canvas" aria-hidden="true" style={{ top: scene.first * ROW_HEIGHT }}>
      <canvas ref={canvas} style={{ width, height }} />
    </div>
  );
}

/** What the lane draws, in words. */
function describeLane({ marks, requests }: Operation): string {
  const counts = MARK_TYPES.flatMap((type) =>
    marks[type]?.length ? `${SHAPES[type].label}: ${marks[type].length}` : [],
  );
  return [plural(requests.length, 'request'), ...counts].join(', ');
}

export function Lanes({ rows }: { rows: readonly Operation[] }): ReactNode {
  const { session, horizon } = useRecording();
  const selected = useSelectedRun();
  const reveals = useNavigation((state) => state.reveals);
  const isHeld = useViewport((state) => state.mode.type === 'fixed');
  const [hover, setHover] = useState<Hover>();
  const root = useRef<HTMLDivElement>(null);
  const ruler = useRef<HTMLDivElement>(null);
  const { width } = useSize(ruler);
  const scale = { ...useCurrentViewport().range, width };
  // Most apps have one client. Only the others need naming.
  const firstClient = session.operations[0]?.client;
  const selectedRow = selected ? rows.indexOf(selected.operation) : -1;

  useLayoutEffect(() => {
    if (width) useViewport.setState({ width });
  }, [width]);

  const laneX = (clientX: number): number => clientX - (ruler.current?.getBoundingClientRect().left ?? 0);
  const timeAt = (clientX: number): EpochMs => toTime(scale, Math.max(0, laneX(clientX)));
  const hitAt = (operation: Operation, { clientX }: MouseEvent): Hit | undefined =>
    laneX(clientX) < 0 ? undefined : hitTest(operation, scale, horizon, laneX(clientX));
  useWheel(root, timeAt);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step && selected) {
      const run = runBeside(selected, step) ?? selected;
      selectRun(run);
      bringIntoView(run.start);
    } else {
      const isInView = selected && selected.start >= scale.start && selected.start <= scale.end;
      if (!moveViewByKey(event.key, isInView ? selected.start : undefined)) return;
    }
    event.preventDefault();
  };

  return (
    <div
      ref={root}
      className="column lanes"
      onPointerDown={(down) => {
        let lastX = down.clientX;
        if (laneX(lastX) < 0 || laneX(lastX) > width) return;
        trackDrag(down, (clientX) => {
          pan((lastX - clientX) / width);
          lastX = clientX;
        });
      }}
      onPointerLeave={() => setHover(undefined)}
      onWheel={() => setHover(undefined)}
    >
      <div className="table-head">
        <span className="lane-label">Operation</span>
        <div ref={ruler} className="ruler" data-testid="ruler">
          <Ruler session={session} scale={scale} />
        </div>
      </div>
      <VirtualList
        label="Operations"
        isStriped
        items={rows}
        keyOf={(operation) => operation.id}
        selected={selectedRow}
        revealKey={`${reveals} ${selectedRow < 0}`}
        followsEnd={!selected && !isHeld}
        onSelect={(operation) => selectRun(shownRun(operation))}
        onKeyDown={onKeyDown}
        rowAttributes={(operation) => ({
          'data-testid': 'operation-row',
          onClick(event) {
            const hit = hitAt(operation, event);
            selectRun(hit?.run ?? shownRun(operation), hit?.mark?.event);
            setHover(undefined);
          },
          onPointerMove(event) {
            const hit = event.buttons ? undefined : hitAt(operation, event);
            setHover(
              hit?.mark || hit?.request ? { ...hit, clientX: event.clientX, clientY: event.clientY } : undefined,
            );
          },
        })}
        renderRow={(operation) => {
          const run = shownRun(operation);
          return (
            <>
              <span className="lane-label">
                <OperationName operation={operation} />
                <span className="spacer" />
                {operation.client !== firstClient && (
                  <span className="badge client-badge ellipsis">{operation.client.label}</span>
                )}
                {run && <StateLabel run={run} />}
              </span>
              <span className="lane" data-testid="lane" role="img" aria-label={describeLane(operation)} />
            </>
          );
        }}
        overlay={(first, count) => <LaneCanvas {...{ session, rows, first, count, scale, horizon, selected }} />}
      />
      {hover && <LaneTooltip hover={hover} session={session} />}
    </div>
  );
}

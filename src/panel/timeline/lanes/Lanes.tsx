import { type KeyboardEvent, type MouseEvent, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import type { Run } from '../../../model/types';
import { selectRun, useNavigation, useSelectedRun } from '../../state/navigation';
import { useRecording } from '../../state/recording';
import { IconButton } from '../../ui/Icon';
import { useSize } from '../../ui/use-size';
import { type OpenedRow, ROW_HEIGHT, VirtualList } from '../../ui/VirtualList';
import { useCanvas } from '../canvas';
import { choose, useChoices } from '../choices';
import { frameSelection, showEverything, useDetour } from '../frame';
import { BackButton, isOnToggle, NoRows } from '../row-parts';
import { moveViewByKey, onSecondClick, trackDrag, useWheel } from '../time/gestures';
import { Ruler } from '../time/Ruler';
import { pxToAxis } from '../time/view';
import { bringIntoView, pan, useCurrentViewport, useViewport } from '../time/viewport';
import { useArranged } from '../use-arranged';
import { isCrowded, withoutRoutine } from './crowding';
import { drawLanes, type LaneScene } from './draw-lanes';
import { LaneLabel, type RowPlace } from './LaneLabel';
import { type Hover, LaneTooltip } from './LaneTooltip';
import { type Hit, hitTest, runBesideOn, runInView } from './lane-geometry';
import { GroupRow, LaneIndex, type LaneRow } from './lane-index';
import { type LaneRows, toggleGroup, useFindingsByGroup, useLaneRows } from './use-lane-rows';

function LaneCanvas(scene: LaneScene): ReactNode {
  const { width } = scene.scale;
  const height = scene.count * ROW_HEIGHT;
  // The number of rows wavers as they scroll, and resizing a canvas costs more than drawing it.
  const tallest = useRef(0);
  tallest.current = height * 2 < tallest.current ? height : Math.max(tallest.current, height);
  const canvas = useCanvas(width, tallest.current, (context, palette) => drawLanes(context, palette, scene));
  // It lies in the scrolling content, so that it never lags behind the rows.
  return (
    <div className="lane-canvas" aria-hidden="true" style={{ top: scene.first * ROW_HEIGHT, height }}>
      <canvas ref={canvas} style={{ width, height: tallest.current }} />
    </div>
  );
}

function RowsTitle(): ReactNode {
  const frame = useDetour((state) => state.frame);
  const groupByDocument = useChoices((choices) => choices.groupByDocument);
  return (
    <span className="lane-label">
      {frame ? (
        <>
          <BackButton>Back</BackButton>
          <span className="ellipsis frame-title">Around {frame.title}</span>
        </>
      ) : (
        <>
          Operation
          <IconButton
            icon="group"
            label="Group by document"
            aria-pressed={groupByDocument}
            onClick={() => choose({ groupByDocument: !groupByDocument })}
          />
        </>
      )}
      <span className="spacer" />
      {frame ? (
        <span className="count took">Time</span>
      ) : (
        <>
          <span className="count runs">Runs</span>
          <span className="count requests">Requests</span>
        </>
      )}
    </span>
  );
}

function LaneList({ index, rows, busiestLanes, isGrouped, isOpen, rowOf }: LaneRows & { index: LaneIndex }): ReactNode {
  const { session, horizon, revision, file } = useRecording();
  const selected = useSelectedRun();
  const reveals = useNavigation((state) => state.reveals);
  const isHeld = useViewport((state) => state.mode.type === 'fixed');
  const frame = useDetour((state) => state.frame);
  const findings = useFindingsByGroup(session, index);
  const [hover, setHover] = useState<Hover>();
  /** An open group's runs are on two rows. This is the group, if it was there that the selection was made. */
  const [pickedGroup, setPickedGroup] = useState<string>();
  const [opened, setOpened] = useState<OpenedRow>();
  const root = useRef<HTMLDivElement>(null);
  const ruler = useRef<HTMLDivElement>(null);
  const { width } = useSize(ruler);
  const { range, axis } = useCurrentViewport();
  const scale = { start: range.start, end: range.end, width, axis };

  const crowded = busiestLanes.some((lane) => isCrowded(lane, scale));

  const selectedGroup = selected && index.rowOf(selected.operation)?.group;
  const groupRow = isGrouped && selectedGroup && selectedGroup.key === pickedGroup ? rows.indexOf(selectedGroup) : -1;
  const selectedRow = groupRow >= 0 ? groupRow : selected ? rowOf(selected) : -1;

  useLayoutEffect(() => {
    if (width) useViewport.setState({ width });
  }, [width]);

  const laneX = (clientX: number): number => clientX - (ruler.current?.getBoundingClientRect().left ?? 0);
  const hitAt = ({ lane }: LaneRow, { clientX }: MouseEvent): Hit | undefined =>
    laneX(clientX) < 0 ? undefined : hitTest(crowded ? withoutRoutine(lane) : lane, scale, horizon, laneX(clientX));
  useWheel(root, (clientX) => pxToAxis(scale, Math.max(0, laneX(clientX))));

  const goTo = (run: Run | undefined): void => {
    selectRun(run);
    if (run) bringIntoView(run.start);
  };
  const pick = (row: LaneRow, hit?: Hit): void => {
    setPickedGroup(row.key);
    if (hit) selectRun(hit.run, hit.mark?.event);
    else goTo(runInView(row.lane, scale));
  };

  const toggle = (group: GroupRow): void => {
    if (group.members.size < 2) return;
    setPickedGroup(group.key);
    if (!isOpen(group)) setOpened({ index: rows.indexOf(group), count: group.members.size });
    toggleGroup(group);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const row = rows[selectedRow];
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step && selected && row) goTo(runBesideOn(row.lane, selected, step) ?? selected);
    else if ((event.key === 'Enter' || event.key === ' ') && isGrouped && selectedGroup) {
      toggle(selectedGroup);
    } else if (event.key === '0') showEverything();
    else {
      const position = selected && axis.toAxis(selected.start);
      const isInView = position !== undefined && position >= scale.start && position <= scale.end;
      if (!moveViewByKey(event.key, isInView ? position : undefined)) return;
    }
    event.preventDefault();
  };

  const placeOf = (row: LaneRow): RowPlace =>
    frame ? 'frame' : !isGrouped ? 'flat' : row instanceof GroupRow || row.group.members.size < 2 ? 'top' : 'child';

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
      <Ruler ref={ruler} session={session} scale={scale}>
        <RowsTitle />
      </Ruler>
      <VirtualList
        label="Operations"
        isStriped
        isTreeGrid
        items={rows}
        keyOf={(row) => (row instanceof GroupRow ? -row.id : row.id)}
        selected={selectedRow}
        revealKey={`${reveals} ${selectedRow < 0} ${isGrouped} ${frame?.title}`}
        followsEnd={!selected && !isHeld && !file && !(isGrouped && pickedGroup)}
        opened={opened}
        onSelect={(row) => pick(row)}
        onKeyDown={onKeyDown}
        rowAttributes={(row) => ({
          'data-testid': 'operation-row',
          'data-operations': row instanceof GroupRow ? row.members.size : undefined,
          'aria-level': placeOf(row) === 'child' ? 2 : 1,
          'aria-expanded': row instanceof GroupRow ? isOpen(row) : undefined,
          onClick(event) {
            setHover(undefined);
            if (row instanceof GroupRow && isOnToggle(event)) return toggle(row);
            pick(row, hitAt(row, event));
            onSecondClick(frameSelection);
          },
          onPointerMove(event) {
            const hit = event.buttons ? undefined : hitAt(row, event);
            setHover(
              hit?.mark || hit?.request ? { ...hit, clientX: event.clientX, clientY: event.clientY } : undefined,
            );
          },
        })}
        renderRow={(row, rowIndex) => (
          <LaneLabel
            session={session}
            row={row}
            place={placeOf(row)}
            isOpen={isOpen(row)}
            run={
              frame
                ? runInView(row.lane, scale)
                : row instanceof GroupRow && rowIndex === selectedRow
                  ? selected
                  : undefined
            }
            findings={findings.get(row)}
            version={`${revision} ${index.version}`}
          />
        )}
        overlay={(first, count) => (
          <LaneCanvas {...{ session, rows, rowOf, first, count, scale, horizon, selected }} isCrowded={crowded} />
        )}
      />
      {hover && <LaneTooltip hover={hover} session={session} />}
    </div>
  );
}

function IndexedLanes({ index }: { index: LaneIndex }): ReactNode {
  const laneRows = useLaneRows(index);
  return laneRows.rows.length ? <LaneList index={index} {...laneRows} /> : <NoRows />;
}

const arrange = (): LaneIndex => new LaneIndex();

export function Lanes(): ReactNode {
  const index = useArranged(arrange);
  return index && <IndexedLanes index={index} />;
}
